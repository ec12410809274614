/** Menus as data, and how a choice from one is carried out. */
export interface Action {
  id: string;
  title: string;
  enabled: boolean;
  /** As in `Ctrl+Shift+S`. */
  keys?: string;
  checked?: boolean;
  run(): unknown;
}

export interface ActionMenu {
  title: string;
  items: MenuEntry[];
}

export type MenuEntry = 'separator' | Action | ActionMenu;

/** A menu holds on to the focus until it has closed, so an action that moves the focus has to wait for that. */
export function afterClosing(): { choose(action: Action): void; closed(): void } {
  let chosen: Action | undefined;
  return {
    choose: (action) => void (chosen = action),
    closed(): void {
      if (chosen) queueMicrotask(chosen.run);
      chosen = undefined;
    },
  };
}
