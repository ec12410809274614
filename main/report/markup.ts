/** HTML in which every text is escaped unless it is markup itself. */
import { escapeXml } from '../../solver/formats/xml.ts';

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function written(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(written).join('');
  return content === false || content === undefined ? '' : escapeXml(String(content));
}

export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, i) => part + written(contents[i])).join(''));

export const section = (title: string, ...contents: Content[]): Content =>
  written(contents) !== '' && markup`<section><h2>${title}</h2>${contents}</section>\n`;

/** The first cell of each row names it. With no `head`, the other cells are words and not figures. */
export function table(head: readonly Content[] | undefined, rows: readonly (readonly Content[])[]): Content {
  const titles =
    head && markup`<thead><tr>${head.map((title) => markup`<th scope="col">${title}</th>`)}</tr></thead>`;
  const body = rows.map(
    ([name, ...cells]) =>
      markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  return (
    rows.length > 0 &&
    markup`<table class="${head ? 'figures' : 'words'}">${titles}<tbody>${body}</tbody></table>`
  );
}
