/** Draws a mesh, a field and outlines with Babylon. It draws only after something has changed. */
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Matrix, Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { rgb } from 'd3-color';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Palette } from '../styles/palette.ts';
import { boundsOf, frameOf, outlineOf, type Frame } from './bounds.ts';
import { clipMatrix, type Pose, type Size } from './camera.ts';
import { boundaryColour, colourAt, type ColourScale } from './colour-scale.ts';
import { colour, Layer } from './layer.ts';
import { strokeProgram, surfaceProgram } from './shaders.ts';
import { stroke, tessellate } from './tessellation.ts';

export interface Picture {
  mesh: Mesh;
  field?: { values: Float64Array; scale: ColourScale };
  startOutline?: Float64Array;
  /** The elements to highlight. */
  sample?: Int32Array;
  edges: boolean;
  /** Whether each named boundary has a colour of its own. */
  boundaryColours: boolean;
  pose: Pose;
  size: Size;
  pixelRatio: number;
  palette: Palette;
}

const mapColours = 256;

function colourMap(scene: Scene, diverging: boolean): RawTexture {
  const bytes = new Uint8Array(4 * mapColours);
  for (let position = 0; position < mapColours; position++) {
    const { r, g, b } = rgb(colourAt(diverging, (position + 0.5) / mapColours));
    bytes.set([r, g, b, 255], 4 * position);
  }
  return RawTexture.CreateRGBATexture(
    bytes,
    mapColours,
    1,
    scene,
    false,
    false,
    RawTexture.BILINEAR_SAMPLINGMODE,
  );
}

export class Painter {
  readonly #engine: Engine;
  readonly #scene: Scene;
  readonly #surface: Layer;
  readonly #start: Layer;
  readonly #outline: Layer;
  readonly #maps: { sequential: RawTexture; diverging: RawTexture };
  #wanted?: Picture;
  /** The picture that the buffers were filled for, with the element of each vertex of its surface. */
  #loaded?: { picture: Picture; frame: Frame; owners: Int32Array };
  #scheduled = false;

  /** Throws if there is no WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    // Outlines smooth their own edges, and they cover those of the surface.
    const options: WebGLContextAttributes = { antialias: false, alpha: false, depth: false, stencil: false };
    const context = canvas.getContext('webgl2', options);
    if (!context) throw new Error('WebGL 2 is not available');
    Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
    this.#engine = new Engine(context, false, options);
    this.#engine.onContextRestoredObservable.add(() => this.show(this.#wanted));
    const scene = (this.#scene = new Scene(this.#engine));
    scene.detachControl();
    scene.activeCamera = new Camera('', Vector3.Zero(), scene);
    this.#surface = new Layer(scene, surfaceProgram);
    this.#start = new Layer(scene, strokeProgram);
    this.#outline = new Layer(scene, strokeProgram);
    this.#maps = { sequential: colourMap(scene, false), diverging: colourMap(scene, true) };
  }

  /** Of the pictures given before the next frame, only the last is drawn. */
  show(picture: Picture | undefined): void {
    this.#wanted = picture;
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      if (this.#wanted) this.#draw(this.#wanted);
    });
  }

  dispose(): void {
    this.#wanted = undefined;
    this.#engine.dispose();
  }

  #draw(picture: Picture): void {
    const { size, pixelRatio } = picture;
    this.#engine.setSize(Math.round(size.width * pixelRatio), Math.round(size.height * pixelRatio));
    this.#style(picture, this.#load(picture));
    // Shaders compile in the background.
    const ready = [this.#surface, this.#start, this.#outline].every((layer) => layer.ready);
    this.#engine.beginFrame();
    this.#scene.render();
    this.#engine.endFrame();
    if (!ready) this.show(picture);
  }

  /** Refills only the buffers whose content has changed. */
  #load(picture: Picture): Frame {
    const { mesh, field, sample, startOutline, boundaryColours } = picture;
    const kept = this.#loaded?.picture.mesh === mesh ? this.#loaded : undefined;
    const { frame, owners } = kept ?? this.#loadSurface(mesh);
    const before = kept?.picture;
    if (!before || before.field?.scale !== field?.scale) this.#loadField(picture, owners);
    if (!before || before.sample !== sample) {
      const sampled = new Uint8Array(mesh.elementRegion.length);
      sample?.forEach((element) => (sampled[element] = 1));
      const flags = new Float32Array(owners.length).map((_, vertex) => sampled[owners[vertex]]);
      this.#surface.setAttribute('sampled', flags, 1);
    }
    if (before?.boundaryColours !== boundaryColours) {
      this.#loadStrokes(
        this.#outline,
        outlineOf(mesh),
        frame,
        boundaryColours ? mesh.facetBoundary : undefined,
      );
    }
    if (startOutline && before?.startOutline !== startOutline)
      this.#loadStrokes(this.#start, startOutline, frame);
    this.#loaded = { picture, frame, owners };
    return frame;
  }

  #loadSurface(mesh: Mesh): { frame: Frame; owners: Int32Array } {
    const frame = frameOf(boundsOf(mesh.nodes));
    const surface = tessellate(mesh, frame);
    this.#surface.setTriangles(surface);
    this.#surface.setAttribute('reference', surface.reference, 2);
    return { frame, owners: surface.owners };
  }

  /** Values become fractions of the scale while they are still in double precision. */
  #loadField({ mesh, field }: Picture, owners: Int32Array): void {
    ['cornerValues', 'edgeValues'].forEach((name, half) => {
      const fractions = new Float32Array(3 * owners.length);
      for (let at = 0; field && at < fractions.length; at++) {
        const node = mesh.elements[6 * owners[Math.floor(at / 3)] + 3 * half + (at % 3)];
        fractions[at] = (field.values[node] - field.scale.low) / (field.scale.high - field.scale.low);
      }
      this.#surface.setAttribute(name, fractions, 3);
    });
  }

  #loadStrokes(layer: Layer, outline: Float64Array, frame: Frame, facetBoundary?: Int32Array): void {
    const strokes = stroke(outline, frame);
    const tints = new Float32Array(4 * strokes.owners.length);
    strokes.owners.forEach((facet, vertex) => {
      const boundary = facetBoundary?.[facet] ?? -1;
      if (boundary >= 0) colour(boundaryColour(boundary)).toArray(tints, 4 * vertex);
    });
    layer.setTriangles(strokes);
    layer.setAttribute('heading', strokes.headings, 4);
    layer.setAttribute('tint', tints, 4);
  }

  #style(picture: Picture, frame: Frame): void {
    const { field, palette, size, edges } = picture;
    const toClip = Matrix.FromArray(clipMatrix(picture.pose, size, frame));
    const edgeInk = !field ? palette['mesh-edge'] : field.scale.diverging ? 'black' : 'white';
    this.#scene.clearColor = colour(palette.canvas);
    this.#surface.visible = true;
    this.#surface.material
      .setMatrix('toClip', toClip)
      .setFloat('pixelRatio', picture.pixelRatio)
      .setTexture('colourMap', field?.scale.diverging ? this.#maps.diverging : this.#maps.sequential)
      .setColor4('fill', colour(palette['mesh-fill'], field ? 0 : 1))
      .setColor4('edgeInk', colour(edgeInk, !edges ? 0 : field ? 0.45 : 0.9))
      .setColor4('sampleInk', colour(palette.sample, 0.85));

    const styleStrokes = ({ material }: Layer, ink: string, width: number): unknown =>
      material
        .setMatrix('toClip', toClip)
        .setVector2('viewSize', new Vector2(size.width, size.height))
        .setFloat('halfWidth', width / 2)
        .setColor4('ink', colour(ink));
    this.#start.visible = picture.startOutline !== undefined && picture.startOutline.length > 0;
    styleStrokes(this.#start, palette['start-shape'], 2);
    this.#outline.visible = true;
    styleStrokes(this.#outline, palette.text, picture.boundaryColours ? 2.5 : 1.25);
  }
}
