/** The system's menus: those that the page sends, with what only the system can do added to them. */
import { Menu, type MenuItemConstructorOptions as Template, type WebContents } from 'electron';
import { z } from 'zod';
import type { Menu as PageMenu, MenuItem } from '../workspace/api.ts';
import { channels } from './channels.ts';

const command = z.object({
  id: z.string(),
  title: z.string(),
  enabled: z.boolean(),
  keys: z.string().optional(),
  checked: z.boolean().optional(),
});
const menu: z.ZodType<PageMenu> = z.object({
  title: z.string(),
  items: z.array(z.union([z.literal('separator'), command, z.lazy(() => menu)])),
});
export const pageMenus = z.array(menu);

const separator: Template = { type: 'separator' };
const roles = (...names: Template['role'][]): Template[] => names.map((role) => ({ role }));

/** A single & would underline the next letter of a file's name, and vanish. */
const labelOf = (title: string): string => title.replaceAll('&', '&&');
const acceleratorOf = (keys: string): string =>
  keys.replace(/\+$/, 'Plus').replace('Ctrl', 'CmdOrCtrl').replace('Arrow', '');

/**
 * The page acts on every shortcut itself, so a menu must not act on it too. Windows and Linux can be told to only show
 * it. macOS passes on the keys that the page left alone, and a text field there has no other way to undo typing.
 */
function templateOf(item: MenuItem, page: WebContents): Template {
  if (item === 'separator') return separator;
  const label = labelOf(item.title);
  if ('items' in item)
    return { label, enabled: item.items.length > 0, submenu: item.items.map((own) => templateOf(own, page)) };
  const { id, enabled, keys, checked } = item;
  const ofText = id === 'undo' || id === 'redo' ? id : undefined;
  if (ofText && !enabled && process.platform === 'darwin') return { role: ofText };
  return {
    label,
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    ...(keys && { accelerator: acceleratorOf(keys), registerAccelerator: false }),
    click(clicked, _window, { triggeredByAccelerator }): void {
      // Electron has toggled the mark, which is the page's to set.
      if (checked !== undefined) clicked.checked = checked;
      if (!triggeredByAccelerator) page.send(channels.command, id);
      else if (ofText) page[ofText]();
    },
  };
}

/** With no `menus`, the window can at least be closed. */
export function setMenus(menus: readonly PageMenu[], page: WebContents): void {
  const onMac = process.platform === 'darwin';
  const additions = new Map([
    ['File', roles(onMac ? 'close' : 'quit')],
    ['Edit', roles('cut', 'copy', 'paste', 'selectAll')],
    ['View', roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen')],
  ]);
  const shown = menus.length > 0 ? menus : [...additions.keys()].map((title) => ({ title, items: [] }));
  const bar = shown.flatMap(({ title, items }): Template[] => {
    const [own, added = []] = [items.map((item) => templateOf(item, page)), additions.get(title)];
    const submenu = [...own, ...(own.length > 0 && added.length > 0 ? [separator] : []), ...added];
    if (!onMac) return [{ label: `&${labelOf(title)}`, submenu }];
    return title === 'Help'
      ? [{ role: 'windowMenu' }, { role: 'help', submenu }]
      : [{ label: labelOf(title), submenu }];
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate([...(onMac ? roles('appMenu') : []), ...bar]));
}
