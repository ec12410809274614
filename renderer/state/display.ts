/** The user's choices of what is drawn with a result. Those that suit only one field are kept by its title. */
import { defineStore } from 'pinia';
import type { ColourScale, MapName } from '../viewport/colour-scale.ts';
import type { Slices } from '../viewport/model/interior.ts';
import type { FormKind, Mirrors } from '../viewport/model/staging.ts';
import { rememberedPerProject } from './project.ts';

type ByTitle<Value> = Partial<Record<string, Value>>;

export const useDisplay = defineStore('display', () => ({
  maps: rememberedPerProject<ByTitle<MapName>>('maps', {}),
  /** Colour ranges that hold for every iterate. */
  locks: rememberedPerProject<ByTitle<Pick<ColourScale, 'low' | 'high' | 'diverging'>>>('locks', {}),
  contours: rememberedPerProject('contours', false),
  contourSteps: rememberedPerProject<ByTitle<number>>('contourSteps', {}),

  /** The name of the field of the streamlines and arrows. */
  vector: rememberedPerProject('vector', ''),
  streamlines: rememberedPerProject('streamlines', false),
  arrows: rememberedPerProject('arrows', false),
  /** The logarithms to base 2 of their densities. */
  crowding: rememberedPerProject('crowding', { streamlines: 0, arrows: 0 }),

  form: rememberedPerProject<FormKind | null>('form', null),
  extents: rememberedPerProject<Partial<Record<FormKind, number>>>('extents', {}),
  mirrors: rememberedPerProject<Mirrors>('mirrors', [null, null, null]),

  sliced: rememberedPerProject('sliced', false),
  slices: rememberedPerProject<Slices>('slices', { axes: [0], count: 5, offset: 0.5 }),
  isosurfaces: rememberedPerProject('isosurfaces', false),
  /** The title of their scalar; empty for the one that gives the colours. */
  isoScalar: rememberedPerProject('isoScalar', ''),
  isoLevels: rememberedPerProject<ByTitle<number[]>>('isoLevels', {}),
  /** Whether a body opens up for what is drawn within it. */
  seeThrough: rememberedPerProject('seeThrough', true),
}));
