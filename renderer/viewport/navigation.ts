/** The camera's pose, as the mouse, the keys and the subject change it. */
import { computed, shallowRef, watch, type ComputedRef, type Ref } from 'vue';
import { coalesce } from '../state/coalesce.ts';
import { useView } from '../state/view.ts';
import { centreOf, cornersOf, minus, sizeOf, type Bounds, type Point } from './bounds.ts';
import {
  centredOn,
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
import type { Scene } from './scene.ts';

export interface Navigation {
  hasMovingBoundary: ComputedRef<boolean>;
  /** The point under the cursor: in the plane of a plane mesh, or on what is seen of a body. */
  pointed: Ref<Point | undefined>;
  fit(framing: Pose['framing']): void;
  lookFrom(angles: Angles): void;
  toggleTilt(): void;
  onPointerDown(event: PointerEvent): void;
  onPointerLeave(): void;
  onWheel(event: WheelEvent): void;
  onPointerMove(event: PointerEvent): void;
  onKey(event: KeyboardEvent): void;
}

const flat = { turn: 0, tilt: 0 };
const tilted = { turn: -0.45, tilt: 0.95 };
const fills = { all: 0.8, body: 0.88, moving: 0.5, section: 0.68 };
/** The view is fitted again once a changing shape comes this near its edge. */
const marginPixels = 16;
/** The view opens on the moving boundary if that is less than this fraction of the domain. */
const smallBody = 0.1;
const radiansPerPixel = 0.006;
const keyPixels = 40;
const onePixel = { width: 1, height: 1 };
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

export function useNavigation(size: Ref<Size>, { shown, look }: Scene): Navigation {
  const view = useView();
  const domain = computed(() => shown.value?.domain);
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
    const small = moving.value && domain.value && sizeOf(moving.value) < smallBody * sizeOf(domain.value);
    const first = solid.value ? standardViews.Oblique : flat;
    const alike = view.pose?.centre.length === domain.value?.low.length;
    fit(small || isAirfoil.value ? 'moving' : 'all', (alike && view.pose) || first);
  }

  // From one iterate to the next the camera stays, unless what it was told to frame has left the view.
  watch(domain, (now, before) => {
    const { pose } = view;
    if (!now) return;
    if (pose?.centre.length !== now.low.length || (before && unrelated(now, before))) return fitAfresh();
    const corners = cornersOf(boundsFor(pose.framing) ?? now).map((at) => toScreen(pose, size.value, at));
    const isResult = shown.value?.wish.fields !== undefined;
    if (pose.framing && !(isResult && corners.every((at) => isInside(size.value, at, marginPixels))))
      fit(pose.framing);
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

  const lookFrom = (angles: Angles): void => fit(view.pose?.framing, angles);

  const pointed = shallowRef<Point>();
  let cursor: Point | undefined;
  const follow = coalesce(async () => {
    const under = cursor && view.pose && centredOn(view.pose, size.value, cursor);
    pointed.value = under && solid.value ? (await look(under, onePixel)).at(0)?.point : under?.centre;
  });
  /** It stays as it is during a drag, for which it is the pivot. */
  function point(event?: PointerEvent): void {
    cursor = event && [event.offsetX, event.offsetY];
    void follow();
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
    lookFrom,
    toggleTilt,
    pointed,
    onPointerDown: point,
    onPointerLeave: () => point(),
    onWheel({ deltaY, deltaMode, offsetX, offsetY }): void {
      const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : deltaY * keyPixels;
      zoom(Math.exp(-pixels / 500), [offsetX, offsetY]);
    },
    onPointerMove(event): void {
      const { buttons, shiftKey, movementX, movementY } = event;
      if (buttons === 0) return point(event);
      // A plain drag turns a body and pans a plane mesh. The middle button always pans.
      const orbit = buttons !== 4 && (shiftKey || buttons === 2) !== solid.value;
      if (movementX || movementY) drag([movementX, movementY], orbit, pointed.value);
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
