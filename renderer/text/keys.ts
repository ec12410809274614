/** Shortcuts, written as in `Ctrl+Shift+S`. Ctrl stands for the Command key too. */
type Press = Pick<KeyboardEvent, 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey' | 'key' | 'code'>;

export function keysOf({ ctrlKey, metaKey, altKey, shiftKey, key, code }: Press): string {
  // With Alt, macOS gives an accent for a letter. Other layouts have accents in the row of digits, or no Latin at all.
  const place = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  const typed = key.length === 1 ? key.toUpperCase() : key;
  const name = altKey || code.startsWith('Digit') || /^[^ -~]$/.test(key) ? (place ?? typed) : typed;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

/** As this system's keyboard has them. */
export const keysInWords = (keys: string): string =>
  navigator.platform.startsWith('Mac') ? keys.replace('Ctrl', 'Cmd').replace('Alt', 'Option') : keys;
