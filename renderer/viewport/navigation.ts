/** The camera's pose, as the mouse, the keys and the subject change it. */
import { watchDebounced } from '@vueuse/core';
import { computed, watch, type ComputedRef, type Ref } from 'vue';
import { useView } from '../state/view.ts';
import { around, centreOf, cornersOf, isSmallIn, minus, sizeOf, type Bounds, type Point } from './bounds.ts';
import {
  fitted,
  isInside,
  orbited,
  orbitedAbout,
  panned,
  standardViews,
  toScreen,
  zoomed,
  type Angles,
  type Pose,
  type Size,
} from './camera.ts';

export interface Navigation {
  hasMovingBoundary: ComputedRef<boolean>;
  fit(framing: Pose['framing']): void;
  lookFrom(angles: Angles): void;
  toggleTilt(): void;
  onWheel(event: WheelEvent): void;
  /** A body turns about the pivot. */
  onDrag(event: PointerEvent, pivot?: Point): void;
  onKey(event: KeyboardEvent): void;
}

const flat = { turn: 0, tilt: 0 };
const tilted = { turn: -0.45, tilt: 0.95 };
const fills = { all: 0.8, body: 0.88, moving: 0.5, section: 0.68 };
/** The view is fitted again once a changing shape comes this near its edge. */
const marginPixels = 16;
const radiansPerPixel = 0.006;
const keyPixels = 40;
const restMilliseconds = 200;
const arrows = new Map<string, Point>([
  ['ArrowLeft', [keyPixels, 0]],
  ['ArrowRight', [-keyPixels, 0]],
  ['ArrowUp', [0, keyPixels]],
  ['ArrowDown', [0, -keyPixels]],
]);

/** Whether a view of the one says nothing about where to look at the other. */
function unrelated(a: Bounds, b: Bounds): boolean {
  const [smaller, larger] = [sizeOf(a), sizeOf(b)].sort((x, y) => x - y);
  return larger > 10 * smaller || Math.hypot(...minus(centreOf(a), centreOf(b))) > larger;
}

/** `size` is that of one pane. Designs side by side share the pose. */
export function useNavigation(size: Ref<Size>): Navigation {
  const view = useView();
  const shown = computed(() => view.drawn.own);
  const domain = computed<Bounds | undefined>((before) => {
    const [own, other] = [shown.value?.domain, view.drawn.other?.domain];
    const now = own && other?.low.length === own.low.length ? around([own, other]) : own;
    return JSON.stringify(now) === JSON.stringify(before) ? before : now;
  });
  const moving = computed(() => shown.value?.moving);
  const solid = computed(() => domain.value?.low.length === 3);
  const isAirfoil = computed(() => view.subject?.case.geometry.kind === 'airfoil');
  const boundsFor = (framing: Pose['framing']): Bounds | undefined =>
    (framing === 'moving' && moving.value) || domain.value;

  function fit(framing: Pose['framing'] = 'all', angles: Angles = view.pose ?? flat): void {
    const bounds = boundsFor(framing);
    if (!bounds || size.value.width === 0 || size.value.height === 0) return;
    const whole = solid.value ? fills.body : fills.all;
    const fill = bounds === domain.value ? whole : isAirfoil.value ? fills.section : fills.moving;
    view.pose = { ...fitted(angles, size.value, bounds, fill), framing };
  }

  function fitAfresh(): void {
    const small = moving.value && domain.value && isSmallIn(moving.value, domain.value);
    const first = solid.value ? standardViews.Oblique : flat;
    const alike = view.pose?.centre.length === domain.value?.low.length;
    fit(small || isAirfoil.value ? 'moving' : 'all', (alike && view.pose) || first);
  }

  // From one iterate to the next the camera stays, unless what it was told to frame has left the view. It always
  // stays while the nodes of a case's mesh are moved.
  watch([domain, () => shown.value?.wish], ([now, wish], [before, earlier]) => {
    const { pose } = view;
    if (!now || !wish || (now === before && pose)) return;
    if (pose?.centre.length !== now.low.length || (before && unrelated(now, before))) return fitAfresh();
    if (!wish.fields && wish.mesh?.elements === earlier?.mesh?.elements) return;
    const corners = cornersOf(boundsFor(pose.framing) ?? now).map((at) => toScreen(pose, size.value, at));
    const [form, formBefore] = [wish, earlier].map((own) => JSON.stringify([own?.form, own?.mirrors]));
    const stays =
      wish.fields && form === formBefore && corners.every((at) => isInside(size.value, at, marginPixels));
    if (pose.framing && !stays) fit(pose.framing);
  });
  watch(size, () => {
    if (view.pose?.centre.length !== domain.value?.low.length) fitAfresh();
    else if (view.pose?.framing) fit(view.pose.framing);
  });

  function zoom(factor: number, at: Point = [size.value.width / 2, size.value.height / 2]): void {
    if (view.pose && domain.value) view.pose = zoomed(view.pose, size.value, at, factor, domain.value);
  }

  function drag([right, down]: Point, orbit: boolean, about?: Point): void {
    if (!view.pose || !domain.value) return;
    const [turn, tilt] = [right * radiansPerPixel, -down * radiansPerPixel];
    if (!orbit) view.pose = panned(view.pose, right, down);
    else if (!solid.value) view.pose = orbited(view.pose, turn, tilt);
    else view.pose = orbitedAbout(view.pose, size.value, about ?? centreOf(domain.value), turn, tilt);
  }

  function toggleTilt(): void {
    if (!view.pose) return;
    const level = view.pose.tilt === 0 && view.pose.turn === 0;
    view.pose = { ...view.pose, ...(!level ? flat : solid.value ? standardViews.Oblique : tilted) };
    if (view.pose.framing) fit(view.pose.framing);
  }

  /** The angles hold even if the picture is still on its way, and cannot be fitted yet. */
  function lookFrom(angles: Angles): void {
    if (view.pose) view.pose = { ...view.pose, ...angles };
    fit(view.pose?.framing);
  }

  /** A little more than is seen of a plane mesh. */
  function sight(): Bounds | undefined {
    const [{ pose }, { width, height }] = [view, size.value];
    if (!pose || view.solid) return undefined;
    const sides =
      pose.tilt === 0 && pose.turn === 0
        ? [width, height]
        : [width, width].map((side) => Math.hypot(side, height));
    const [low, high] = [-0.55, 0.55].map((part) =>
      sides.map((side, axis) => pose.centre[axis] + (part * side) / pose.scale),
    );
    return { low, high };
  }
  watchDebounced(sight, (seen) => (view.sight = seen), { debounce: restMilliseconds, immediate: true });

  const letters = new Map([
    ['+', (): void => zoom(1.25)],
    ['=', (): void => zoom(1.25)],
    ['-', (): void => zoom(0.8)],
    ['f', (): void => fit('all')],
    ['b', (): void => fit('moving')],
    ['t', toggleTilt],
  ]);

  return {
    hasMovingBoundary: computed(() => moving.value !== undefined),
    fit,
    lookFrom,
    toggleTilt,
    onWheel({ deltaY, deltaMode, offsetX, offsetY }): void {
      const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * keyPixels;
      zoom(Math.exp(-pixels / 500), [offsetX, offsetY]);
    },
    onDrag(event, pivot): void {
      const { buttons, shiftKey, movementX, movementY } = event;
      if (buttons === 0) return;
      // A plain drag turns a body and pans a plane mesh. The middle button always pans.
      const orbit = buttons !== 4 && (shiftKey || buttons === 2) !== solid.value;
      if (movementX || movementY) drag([movementX, movementY], orbit, pivot);
    },
    onKey(event): void {
      const [arrow, letter] = [arrows.get(event.key), letters.get(event.key.toLowerCase())];
      if (event.ctrlKey || event.metaKey || event.altKey || !(arrow ?? letter)) return;
      event.preventDefault();
      if (arrow) drag(arrow, event.shiftKey);
      letter?.();
    },
  };
}
