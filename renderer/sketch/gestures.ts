/** What the pointer does on the sketch. */
import { shallowRef, type ShallowRef } from 'vue';
import { distance, minus, type Point } from '../../solver/geometry/point.ts';
import { useSketch } from '../state/sketch.ts';
import { nothing, useEditor, type Selected } from './editor.ts';
import { handlesOf, holds, pointAt, withFollowers } from './edits.ts';
import { boundsOf, extentOf, nearestFoot, type Figure } from './figures.ts';
import { useFrame } from './frame.ts';
import { snap, toPixel, type Snap } from './snapping.ts';
import { tools } from './tools.ts';

/** Less of a move than this, in pixels, is a click. */
const SLIP = 4;

interface Gesture {
  drag?(event: PointerEvent): void;
  drop?(): void;
  click?(): void;
}

interface Gestures {
  /** The corners of the box that is being drawn round a selection. */
  box: ShallowRef<Point[] | undefined>;
  /** What a click would select. */
  hovered: ShallowRef<Selected>;
  /** Returns whether a drag was under way. */
  cancel(): boolean;
  listeners: Record<string, (event: never) => void>;
}

export function useGestures(): Gestures {
  const [sketch, editor, frame] = [useSketch(), useEditor(), useFrame()];
  const [box, hovered] = [shallowRef<Point[]>(), shallowRef(nothing)];
  let held: (Gesture & { start: Point; moving?: boolean }) | undefined;

  function placeOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
  const pointOf = (event: MouseEvent): Point => frame.toPlane(placeOf(event));

  function snapped(
    event: MouseEvent,
    point: Point,
    figures: readonly Figure[],
    points: readonly Snap[],
  ): Snap {
    const { pixel, fineStep } = frame;
    if (event.altKey || event.ctrlKey) return { point: toPixel(point, pixel) };
    return snap(point, { figures, points, pixel, grid: editor.options.grid ? fineStep : undefined });
  }

  function aim(event: MouseEvent): Snap {
    const point = pointOf(event);
    if (editor.tool === 'select' || editor.tool === 'region') return { point: toPixel(point, frame.pixel) };
    const crossings = sketch.survey.faults.filter(({ kind }) => kind === 'crossing');
    return snapped(event, point, sketch.figures, [
      ...editor.pending.toReversed().map((each): Snap => ({ point: each, kind: 'End' })),
      ...crossings.map((each): Snap => ({ point: each.point, kind: 'Crossing' })),
    ]);
  }

  function panning(event: PointerEvent): Gesture {
    let last = placeOf(event);
    return {
      drag(now) {
        frame.pan(minus(placeOf(now), last));
        last = placeOf(now);
      },
      click: () => event.button === 2 && editor.attempt(editor.finish),
    };
  }

  /** A point of the selection leads: the one that is nearest to where it was taken hold of. */
  function moving(start: Point, click: () => void): Gesture {
    const { figures } = sketch;
    const [lead] = editor.handles
      .map((handle) => pointAt(figures, handle))
      .sort((a, b) => distance(a, start) - distance(b, start));
    const carried = withFollowers(figures, editor.handles, editor.options.joined);
    const stays = (figure: Figure, i: number): boolean => !carried.some(([own]) => own === i);
    const still = handlesOf(figures).filter(
      (handle) => !holds(carried, handle) && !stays(figures[handle[0]], handle[0]),
    );
    const points = [
      { point: lead },
      ...still.map((handle): Snap => ({ point: pointAt(figures, handle), kind: 'Point' })),
    ];
    return {
      click,
      drag(now) {
        editor.cursor = snapped(now, minus(pointOf(now), minus(start, lead)), figures.filter(stays), points);
        editor.dragged = editor.moved(minus(editor.cursor.point, lead));
      },
      drop: () => editor.dragged && sketch.setFigures(editor.dragged, 'Move'),
    };
  }

  function boxing(start: Point, kept: Selected): Gesture {
    return {
      click: () => (editor.selected = kept),
      drag(now) {
        const [low, high] = (box.value = boundsOf([start, pointOf(now)]));
        const within = (point: Point): boolean =>
          point.every((at, axis) => at >= low[axis] && at <= high[axis]);
        const { figures } = sketch;
        const whole = figures.flatMap((figure, i) =>
          figure.points.length > 0 && extentOf(figure).every(within) ? [i] : [],
        );
        const points = handlesOf(figures).filter(
          (handle) => !whole.includes(handle[0]) && within(pointAt(figures, handle)),
        );
        editor.selected = {
          curves: [...new Set([...kept.curves, ...whole])],
          points: [...kept.points, ...points],
        };
      },
    };
  }

  function selecting(event: PointerEvent): Gesture {
    const [start, before] = [pointOf(event), editor.selected];
    const found = editor.hit(start);
    if (found === nothing) return boxing(start, event.shiftKey ? before : nothing);
    const curves = before.curves.filter((curve) => !found.curves.includes(curve));
    const points = before.points.filter((handle) => !holds(found.points, handle));
    const known = curves.length + points.length < before.curves.length + before.points.length;
    if (event.shiftKey) {
      editor.selected = known
        ? { curves, points }
        : { curves: [...curves, ...found.curves], points: [...points, ...found.points] };
      return {};
    }
    // A point of one of several selected curves carries them all; of a single one, it moves alone.
    if (
      !known &&
      !(before.curves.length > 1 && found.points.some(([figure]) => before.curves.includes(figure)))
    )
      editor.selected = found;
    return moving(start, () => {
      editor.selected = found;
      const foot = found.curves.length > 0 && nearestFoot(sketch.figures, start);
      if (foot) editor.naming = { point: foot.point, whole: false, focus: false };
    });
  }

  /** Dragging from the first point to the second does what two clicks do. */
  function placing(event: PointerEvent): Gesture {
    const fresh = editor.pending.length === 0 && tools[editor.tool].count === 2;
    editor.attempt(() => editor.place(aim(event).point));
    return {
      drag: (now) => (editor.cursor = aim(now)),
      drop: () => fresh && editor.attempt(() => editor.cursor && editor.place(editor.cursor.point)),
    };
  }

  function cancel(): boolean {
    const wasMoving = held?.moving === true;
    held = box.value = editor.dragged = undefined;
    return wasMoving;
  }

  const listeners = {
    pointerdown(event: PointerEvent): void {
      if (held) return;
      // Leaving a field hands over what was typed, which may change the sketch.
      (event.currentTarget as SVGElement).focus();
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      [editor.naming, editor.complaint] = [undefined, ''];
      const begin = event.button !== 0 ? panning : editor.tool === 'select' ? selecting : placing;
      held = { ...begin(event), start: placeOf(event) };
    },
    pointermove(event: PointerEvent): void {
      if (held) held.moving ||= distance(held.start, placeOf(event)) > SLIP;
      else editor.cursor = aim(event);
      if (held?.moving) held.drag?.(event);
      hovered.value = !held && editor.tool === 'select' ? editor.hit(pointOf(event)) : nothing;
    },
    pointerup(): void {
      if (held?.moving) held.drop?.();
      else held?.click?.();
      cancel();
    },
    pointercancel: cancel,
    pointerleave: (): void => void ([editor.cursor, hovered.value] = [undefined, nothing]),
    dblclick(event: MouseEvent): void {
      if (editor.tool !== 'select' || editor.hit(pointOf(event)).curves.length === 0) return;
      editor.naming = undefined;
      const { point } = snapped(event, pointOf(event), sketch.figures, []);
      editor.attempt(() => editor.alter(point, 'insert'));
    },
    wheel(event: WheelEvent): void {
      event.preventDefault();
      editor.naming = undefined;
      frame.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.0015 : 0.05)), placeOf(event));
    },
    contextmenu: (event: MouseEvent): void => event.preventDefault(),
  };
  return { box, hovered, cancel, listeners };
}
