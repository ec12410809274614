/** What a view and its worker say to each other. Each side sends only what has changed. */
import type { DesignView } from '../../../main/workspace/api.ts';
import type { Bounds, Frame } from '../bounds.ts';
import type { Pose, Size } from '../camera.ts';
import type { ColourScale } from '../colour-scale.ts';
import type { Anchor } from '../labels.ts';
import type { Buffers } from './buffers.ts';
import type { Clip, Cut } from './cut.ts';

/** What is to be drawn. A value counts as changed when it is another object. */
export interface Wish extends Partial<DesignView> {
  /** The boundaries that the design moves. */
  moving?: string[];
  /** The title of the scalar that gives the colours. */
  scalar?: string;
  robust?: boolean;
  /** The name of the field that moves the body, and by how much. With no factor, a visible one is chosen. */
  deformation?: string;
  factor?: number;
  clip?: Partial<Clip>;
  boundaryColours?: boolean;
}

/** What the page needs to know of the picture. */
export interface Facts extends Partial<Pick<Cut, 'clip' | 'plane'>> {
  frame: Frame;
  /** Of all that is drawn, and of the moving boundaries. */
  domain: Bounds;
  moving?: Bounds;
  legend?: { title: string; scale: ColourScale };
  /** That of the deformation. */
  factor?: number;
}

export type LayerName = 'surface' | 'cap' | 'outline' | 'rim' | 'start' | 'ghost';

export interface Update {
  facts: Partial<Facts>;
  /** To be loaded in this order. */
  buffers: [LayerName, Buffers][];
}

export interface Modeller {
  update(changes: Wish): Update;
  /** A point on each boundary, and on each region of the cut, that can be seen. Some may have no name. */
  look(from: { pose: Pose; size: Size }): Anchor[];
}

export type Request = {
  [Name in keyof Modeller]: { name: Name; input: Parameters<Modeller[Name]>[0] };
}[keyof Modeller];
export type Answer = { value: unknown } | { error: string };

/** The entries of `now` that are not those of `before`. */
export const changesOf = <Entries extends object>(before: Partial<Entries>, now: Entries): Partial<Entries> =>
  Object.fromEntries(
    Object.entries(now).filter(([key, value]) => value !== before[key as keyof Entries]),
  ) as Partial<Entries>;
