/** What the keyboard does on the sketch. */
import { scaled, type Point } from '../../solver/geometry/point.ts';
import { useSketch } from '../state/sketch.ts';
import { nothing, useEditor } from './editor.ts';
import { shapeOf } from './figures.ts';
import { useFrame } from './frame.ts';
import { toolNames, tools } from './tools.ts';

const arrows = new Map<string, Point>([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, 1]],
  ['ArrowDown', [0, -1]],
]);
const PAN_PIXELS = 40;
const ZOOM = 1.25;

/** Leaves one thing at a time: the pop-over, the shape being drawn, and then the tool and the selection. */
export function backOut(): void {
  const editor = useEditor();
  if (editor.naming) editor.naming = undefined;
  else if (editor.pending.length > 0) editor.finish();
  else editor.choose('select');
}

/** Undefined for a key that is not the sketch's. */
export function actionFor({
  key,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
}: KeyboardEvent): (() => void) | undefined {
  const [sketch, editor, frame] = [useSketch(), useEditor(), useFrame()];
  const [letter, drawing] = [key.toUpperCase(), editor.pending.length > 0];
  const { takeBack } = editor;
  function selectAll(): void {
    editor.choose('select');
    editor.selected = { ...nothing, curves: [...sketch.figures.keys()] };
  }
  function openBoundary(): void {
    const figure = sketch.figures[editor.handles[0]?.[0]] as (typeof sketch.figures)[number] | undefined;
    const { spans } = figure ? shapeOf(figure) : { spans: [] };
    // From a point of a polyline, the stretch that starts there.
    const span =
      spans[Math.min(figure?.kind === 'line' ? editor.handles[0][1] : spans.length >> 1, spans.length - 1)];
    if (span) editor.naming = { point: span.middle, whole: editor.selected.curves.length > 0, focus: true };
  }

  if (ctrlKey || metaKey)
    return letter === 'A' ? selectAll : letter === 'Z' && drawing && !shiftKey ? takeBack : undefined;
  if (altKey) return undefined;
  const way = arrows.get(key);
  if (way && editor.handles.length > 0)
    return () => editor.move(scaled(way, shiftKey ? frame.step : frame.fineStep));
  if (way) return () => frame.pan(scaled([-way[0], way[1]], PAN_PIXELS));
  if (letter === 'C' && editor.pending.length > 2) return () => editor.finish(true);
  const tool = toolNames.find((name) => tools[name].key === letter);
  if (tool) return () => editor.choose(tool);
  return new Map([
    ['ESCAPE', backOut],
    ['ENTER', drawing ? (): void => editor.finish() : openBoundary],
    ['DELETE', drawing ? takeBack : editor.remove],
    ['BACKSPACE', drawing ? takeBack : editor.remove],
    ['N', (): void => editor.cycle(shiftKey ? -1 : 1)],
    ['Z', (): void => frame.zoom(shiftKey ? 1 / ZOOM : ZOOM)],
    ['F', (): void => frame.fit()],
  ]).get(letter);
}
