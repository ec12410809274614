export const xmlDeclaration = '<?xml version="1.0" encoding="UTF-8"?>';

/** Safe in content and in quoted attributes. Characters that XML cannot hold at all become spaces. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
