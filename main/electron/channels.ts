/** The only messages that pass between the page and the main process. */
export const channels = {
  call: 'swage:call',
  event: 'swage:event',
  chooseFile: 'swage:choose-file',
  setMenus: 'swage:set-menus',
  command: 'swage:command',
  setTheme: 'swage:set-theme',
} as const;
