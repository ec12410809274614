/** The window's place, size and theme, which are needed before the page has loaded. */
import { join } from 'node:path';
import { type BrowserWindow, nativeTheme, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { userFolders } from '../workspace/user-folders.ts';
import { SettingsFile } from '../workspace/user-settings.ts';

export const theme = z.enum(['system', 'light', 'dark']);
const size = z.int().positive();
const stored = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: size, height: size }).optional(),
  maximized: z.boolean(),
  theme,
});
const usualSize = { width: 1400, height: 900 };

/** Wholly on the nearest screen: the one that the window was left on may be gone. */
function onScreen(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const [width, height] = [Math.min(bounds.width, area.width), Math.min(bounds.height, area.height)];
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

/** Has `create` make the window as it was last closed, and keeps track of it. */
export function asLastLeft(create: (bounds: Partial<Rectangle>) => BrowserWindow): BrowserWindow {
  const file = new SettingsFile(join(userFolders().config, 'window.json'), stored, {
    maximized: false,
    theme: 'system',
  });
  const last = file.read();
  nativeTheme.themeSource = last.theme;
  const window = create(last.bounds ? onScreen(last.bounds) : usualSize);
  if (last.maximized) window.maximize();
  window.on('close', () =>
    file.write({
      bounds: window.getNormalBounds(),
      maximized: window.isMaximized(),
      theme: nativeTheme.themeSource,
    }),
  );
  return window;
}
