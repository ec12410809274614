/** Copies a part of the page to a canvas: its boxes, text, SVG paths and canvases. That is all that the view holds. */

type Context = OffscreenCanvasRenderingContext2D;

function printBox(context: Context, { left, top, width, height }: DOMRect, style: CSSStyleDeclaration): void {
  context.fillStyle = style.backgroundColor;
  context.beginPath();
  const radius = parseFloat(style.borderRadius) * (style.borderRadius.endsWith('%') ? width / 100 : 1);
  context.roundRect(left, top, width, height, radius || 0);
  context.fill();
  for (const side of ['top', 'bottom', 'left', 'right']) {
    const thickness = parseFloat(style.getPropertyValue(`border-${side}-width`));
    const [across, down] = side === 'top' || side === 'bottom' ? [width, thickness] : [thickness, height];
    context.fillStyle = style.getPropertyValue(`border-${side}-color`);
    context.fillRect(
      left + (side === 'right' ? width - across : 0),
      top + (side === 'bottom' ? height - down : 0),
      across,
      down,
    );
  }
}

function printPath(context: Context, element: SVGPathElement, style: CSSStyleDeclaration): void {
  const path = new Path2D();
  path.addPath(new Path2D(element.getAttribute('d') ?? ''), element.getScreenCTM() ?? undefined);
  context.fillStyle = style.fill;
  if (style.fill !== 'none') context.fill(path);
  context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
  context.globalAlpha = Number(style.strokeOpacity);
  if (style.stroke !== 'none') context.stroke(path);
  context.globalAlpha = 1;
}

function printText(context: Context, node: Text, box: DOMRect, style: CSSStyleDeclaration): void {
  const range = new Range();
  range.selectNode(node);
  const [{ left, top, width, height }, text] = [range.getBoundingClientRect(), node.data.trim()];
  if (!text) return;
  Object.assign(context, {
    font: `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`,
    fillStyle: node.parentElement instanceof SVGElement ? style.fill : style.color,
  });
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = context.measureText(text);
  const place = [left, top + (height + ascent - descent) / 2, Math.min(width, box.right - left)] as const;
  if (style.stroke !== 'none') context.strokeText(text, ...place);
  context.fillText(text, ...place);
}

/** The context is in the page's pixels. `images` stand in for canvases. What is marked `data-screen-only` is left out. */
export function print(context: Context, element: Element, images: Map<Element, ImageBitmap>): void {
  if (element.hasAttribute('data-screen-only') || !element.checkVisibility()) return;
  const [box, style] = [element.getBoundingClientRect(), getComputedStyle(element)];
  printBox(context, box, style);
  Object.assign(context, {
    strokeStyle: style.stroke,
    lineWidth: parseFloat(style.strokeWidth),
    lineJoin: 'round',
  });
  if (element instanceof SVGPathElement) printPath(context, element, style);
  if (element instanceof HTMLCanvasElement)
    context.drawImage(images.get(element) ?? element, box.left, box.top, box.width, box.height);
  for (const child of element.childNodes) {
    if (child instanceof Element) print(context, child, images);
    else if (child instanceof Text) printText(context, child, box, style);
  }
}
