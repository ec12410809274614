/** The window's graphs, as SVG. */
import type { Graph } from '../../renderer/chart/graph.ts';
import { keysOf, layOut } from '../../renderer/chart/layout.ts';
import { markup, type Content } from './markup.ts';

const [width, height] = [372, 200];

function chart(graph: Graph): Content {
  const { box, rules, texts, curves } = layOut(graph, width, height, true);
  const lines = curves.map(({ path, colour, faint, dashed, rings, marks }) => {
    const dots = marks.map(
      ({ cx, cy }) => markup`<circle cx="${cx.toFixed(1)}" cy="${cy.toFixed(1)}" r="${rings ? 4 : 1.5}"/>`,
    );
    return markup`<g style="stroke:${colour};fill:${rings ? 'none' : colour}" opacity="${faint ? 0.3 : 1}"><path d="${path}" fill="none" stroke-width="1.5" stroke-dasharray="${dashed ? '6 2' : 'none'}"/>${dots}</g>`;
  });
  const frame = [box.x, box.y, box.width, box.height];
  const keys = keysOf(graph).map(
    ({ title, colour, dashed, faint, rings }) =>
      markup`<span><i class="${rings && 'ring'}" style="color:${colour};opacity:${faint ? 0.3 : 1};border-top-style:${dashed ? 'dashed' : 'solid'}"></i>${title}</span> `,
  );
  return markup`<figure><svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${graph.yTitle} against ${graph.xTitle}">${[
    rules.map(({ path }) => markup`<path d="${path}" style="stroke:var(--rule)"/>`),
    texts.map(
      ({ text, x, y, anchor, title }) =>
        markup`<text x="${x}" y="${y}" text-anchor="${anchor}" class="${title && 'title'}">${text}</text>`,
    ),
    // A nested drawing clips what leaves the frame.
    markup`<svg x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" viewBox="${frame.join(' ')}" style="width:${box.width}px;height:${box.height}px">${lines}</svg>`,
  ]}</svg><figcaption class="keys">${keys}</figcaption></figure>\n`;
}

export const charts = (graphs: Graph[]): Content =>
  graphs.length > 0 && markup`<div class="charts">${graphs.map(chart)}</div>`;
