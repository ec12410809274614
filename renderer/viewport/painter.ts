/** Draws the worker's buffers with Babylon. It draws only after something has changed. */
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Matrix, Vector2, Vector3, Vector4 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { rgb } from 'd3-color';
import type { Palette } from '../styles/palette.ts';
import { axesOf, clipMatrix, depthReach, type Pose, type Size } from './camera.ts';
import { colourAt } from './colour-scale.ts';
import { colour, Layer, Pass } from './layer.ts';
import type { Facts, LayerName, Update } from './model/protocol.ts';
import { silhouetteProgram, strokeProgram, surfaceProgram } from './shaders.ts';

/** How the buffers are drawn. A change to this costs nothing but a frame. */
export interface Picture extends Pick<Facts, 'frame' | 'legend' | 'factor' | 'plane'> {
  /** The fraction of the deformation that is drawn. */
  swing: number;
  edges: boolean;
  start: boolean;
  /** Whether each named boundary has a colour of its own. */
  boundaryColours: boolean;
  pose: Pose;
  size: Size;
  pixelRatio: number;
  palette: Palette;
}

/** In the order of painting. */
const programs = {
  surface: surfaceProgram,
  cap: surfaceProgram,
  atRest: strokeProgram,
  ghost: silhouetteProgram,
  hiddenStart: strokeProgram,
  start: strokeProgram,
  outline: strokeProgram,
  rim: strokeProgram,
};
/** Lines are brought this many pixels nearer, to clear the surface that they lie on. */
const liftPixels = 2.5;
const uncut = new Vector4(0, 0, 0, 1);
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
  readonly #passes: Record<keyof typeof programs, Pass>;
  readonly #layers: Record<LayerName, Layer>;
  readonly #maps: { sequential: RawTexture; diverging: RawTexture };
  #wanted?: Picture;
  #scheduled = false;

  /** Throws if there is no WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    const options: WebGLContextAttributes = { antialias: true, alpha: false, depth: true, stencil: false };
    const context = canvas.getContext('webgl2', options);
    if (!context) throw new Error('WebGL 2 is not available');
    Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
    this.#engine = new Engine(context, true, options);
    this.#engine.onContextRestoredObservable.add(() => this.show(this.#wanted));
    const scene = (this.#scene = new Scene(this.#engine));
    scene.detachControl();
    scene.activeCamera = new Camera('', Vector3.Zero(), scene);
    const made = Object.entries(programs).map(([name, program]) => [name, new Pass(scene, program)]);
    this.#passes = Object.fromEntries(made);
    const { surface, cap, atRest, ghost, hiddenStart, start, outline, rim } = this.#passes;
    for (const { material } of [ghost, hiddenStart]) material.depthFunction = Constants.ALWAYS;
    this.#layers = {
      surface: new Layer(surface),
      cap: new Layer(cap),
      ghost: new Layer(ghost),
      start: new Layer(start, hiddenStart),
      outline: new Layer(outline, atRest),
      rim: new Layer(rim),
    };
    this.#maps = { sequential: colourMap(scene, false), diverging: colourMap(scene, true) };
  }

  load(buffers: Update['buffers']): void {
    for (const [name, content] of buffers) this.#layers[name].load(content);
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
    this.#aim(picture);
    this.#styleSurfaces(picture);
    this.#styleLines(picture);
    // Shaders compile in the background.
    const ready = Object.values(this.#passes).every((pass) => pass.ready);
    this.#engine.beginFrame();
    this.#scene.render();
    this.#engine.endFrame();
    if (!ready) this.show(picture);
  }

  #aim({ pose, size, frame, plane, swing, pixelRatio }: Picture): void {
    const toClip = Matrix.FromArray(clipMatrix(pose, size, frame));
    const toView = Matrix.FromArray([
      ...axesOf(pose).flatMap((axis) => [...axis, 0]),
      0,
      0,
      0,
      1,
    ]).transpose();
    const { cap, rim, atRest } = this.#passes;
    for (const pass of Object.values(this.#passes)) {
      pass.material
        .setMatrix('toClip', toClip)
        .setMatrix('toView', toView)
        .setVector2('viewSize', new Vector2(size.width, size.height))
        .setVector4('plane', plane && pass !== cap && pass !== rim ? Vector4.FromArray(plane) : uncut)
        .setFloat('swing', pass === atRest ? 0 : swing)
        .setFloat('lift', Math.min(liftPixels / (pose.scale * frame.unit * depthReach) + 1e-6, 0.5))
        .setFloat('pixelRatio', pixelRatio);
    }
  }

  #styleSurfaces({ legend, palette, frame, edges, boundaryColours }: Picture): void {
    const solid = frame.origin.length === 3;
    const { surface, cap } = this.#passes;
    const diverging = legend?.scale.diverging;
    this.#scene.clearColor = colour(palette.canvas);
    for (const pass of [surface, cap]) {
      const tinted = solid && boundaryColours && pass === surface;
      const onColour = diverging || tinted ? colour('black', tinted ? 0.3 : 0.45) : colour('white', 0.45);
      const edgeInk = legend || tinted ? onColour : colour(palette['mesh-edge'], 0.9);
      pass.visible = true;
      pass.material
        .setTexture('colourMap', diverging ? this.#maps.diverging : this.#maps.sequential)
        .setFloat('tinted', Number(tinted))
        .setFloat('lit', Number(solid && pass === surface))
        .setColor4('fill', colour(palette[solid ? 'body-fill' : 'mesh-fill'], legend ? 0 : 1))
        .setColor4('edgeInk', edges ? edgeInk : colour('black', 0))
        .setColor4('sampleInk', colour(palette.sample, 0.85));
    }
  }

  #styleLines({ palette, frame, factor, start, boundaryColours }: Picture): void {
    const solid = frame.origin.length === 3;
    const tinted = boundaryColours && !solid;
    const style = (
      name: keyof typeof programs,
      visible: boolean,
      ink: string,
      width: number,
      opacity = 1,
    ): void => {
      this.#passes[name].visible = visible;
      this.#passes[name].material
        .setFloat('halfWidth', width / 2)
        .setFloat('tinted', Number(tinted && name === 'outline'))
        .setColor4('ink', colour(ink, opacity));
    };
    style('atRest', factor !== undefined, palette.muted, 1, 0.6);
    style('ghost', start, palette['start-shape'], 2);
    style('hiddenStart', start && solid, palette['start-shape'], 1.25, 0.4);
    style('start', start, palette['start-shape'], 2);
    style('outline', true, palette.text, tinted ? 2.5 : 1.25);
    style('rim', true, palette.text, 1.25);
  }
}
