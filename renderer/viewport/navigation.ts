/** The camera's pose, as the mouse, the keys and the subject change it. */
import { computed, watch, type ComputedRef, type Ref } from 'vue';
import { useView } from '../state/view.ts';
import { boundsOf, centreOf, cornersOf, outlineOf, sizeOf, type Bounds, type Point } from './bounds.ts';
import { fitted, isInside, orbited, panned, toScreen, zoomed, type Pose, type Size } from './camera.ts';

export interface Navigation {
  hasMovingBoundary: ComputedRef<boolean>;
  fit(framing: Pose['framing']): void;
  toggleTilt(): void;
  onWheel(event: WheelEvent): void;
  onPointerMove(event: PointerEvent): void;
  onKey(event: KeyboardEvent): void;
}

const flat = { turn: 0, tilt: 0 };
const tilted = { turn: -0.45, tilt: 0.95 };
const fills = { all: 0.8, moving: 0.5, section: 0.68 };
/** The view is fitted again once a changing shape comes this near its edge. */
const marginPixels = 16;
/** The view opens on the moving boundary if that is less than this fraction of the domain. */
const smallBody = 0.1;
const radiansPerPixel = 0.006;
const keyPixels = 40;
const arrows = new Map<string, Point>([
  ['ArrowLeft', [keyPixels, 0]],
  ['ArrowRight', [-keyPixels, 0]],
  ['ArrowUp', [0, keyPixels]],
  ['ArrowDown', [0, -keyPixels]],
]);

/** Whether a view of the one says nothing about where to look at the other. */
function unrelated(a: Bounds, b: Bounds): boolean {
  const [from, to] = [centreOf(a), centreOf(b)];
  const [smaller, larger] = [sizeOf(a), sizeOf(b)].sort((x, y) => x - y);
  return larger > 10 * smaller || Math.hypot(to[0] - from[0], to[1] - from[1]) > larger;
}

export function useNavigation(size: Ref<Size>): Navigation {
  const view = useView();
  const domain = computed(
    () => view.subject && boundsOf([...outlineOf(view.subject.mesh), ...(view.subject.startOutline ?? [])]),
  );
  const isAirfoil = computed(() => view.subject?.case.geometry.kind === 'airfoil');
  const moving = computed(() => {
    const names = isAirfoil.value
      ? ['airfoil']
      : (view.subject?.case.design?.shape?.map(({ on }) => on) ?? []);
    const outline = view.subject && outlineOf(view.subject.mesh, names);
    return outline?.length ? boundsOf(outline) : undefined;
  });
  const boundsFor = (framing: Pose['framing']): Bounds | undefined =>
    (framing === 'moving' && moving.value) || domain.value;

  function fit(framing: Pose['framing'] = 'all', angles = view.pose ?? flat): void {
    const bounds = boundsFor(framing);
    if (!bounds || size.value.width === 0 || size.value.height === 0) return;
    const fill = bounds === domain.value ? fills.all : isAirfoil.value ? fills.section : fills.moving;
    view.pose = { ...fitted(angles, size.value, bounds, fill), framing };
  }

  function fitAfresh(): void {
    const small = moving.value && domain.value && sizeOf(moving.value) < smallBody * sizeOf(domain.value);
    fit(small || isAirfoil.value ? 'moving' : 'all');
  }

  // From one iterate to the next the camera stays, unless what it was told to frame has left the view.
  watch(domain, (now, before) => {
    const { pose } = view;
    if (!now) return;
    if (!pose || (before && unrelated(now, before))) return fitAfresh();
    const corners = cornersOf(boundsFor(pose.framing) ?? now).map((at) => toScreen(pose, size.value, at));
    const isResult = view.subject?.fields !== undefined;
    if (pose.framing && !(isResult && corners.every((at) => isInside(size.value, at, marginPixels))))
      fit(pose.framing);
  });
  watch(size, () => {
    if (!view.pose) fitAfresh();
    else if (view.pose.framing) fit(view.pose.framing);
  });

  function zoom(factor: number, at: Point = [size.value.width / 2, size.value.height / 2]): void {
    if (view.pose && domain.value) view.pose = zoomed(view.pose, size.value, at, factor, domain.value);
  }

  function drag([right, down]: Point, orbit: boolean): void {
    if (!view.pose) return;
    view.pose = orbit
      ? orbited(view.pose, right * radiansPerPixel, -down * radiansPerPixel)
      : panned(view.pose, right, down);
  }

  function toggleTilt(): void {
    if (!view.pose) return;
    const angles = view.pose.tilt === 0 && view.pose.turn === 0 ? tilted : flat;
    view.pose = { ...view.pose, ...angles };
    if (view.pose.framing) fit(view.pose.framing);
  }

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
    toggleTilt,
    onWheel({ deltaY, deltaMode, offsetX, offsetY }): void {
      const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * keyPixels;
      zoom(Math.exp(-pixels / 500), [offsetX, offsetY]);
    },
    onPointerMove({ buttons, shiftKey, movementX, movementY }): void {
      if (buttons !== 0 && (movementX || movementY)) drag([movementX, movementY], shiftKey || buttons === 2);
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
