import { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { rgb } from 'd3-color';
import type { Program } from './shaders.ts';

export function colour(css: string, alpha = 1): Color4 {
  const { r, g, b } = rgb(css);
  return new Color4(r / 255, g / 255, b / 255, alpha);
}

/** Triangles with their shader. Layers are painted in the order they were made, each over those before. */
export class Layer {
  readonly material: ShaderMaterial;
  readonly #mesh: Mesh;

  constructor(scene: Scene, { vertexSource, fragmentSource, ...inputs }: Program) {
    const options = { ...structuredClone(inputs), needAlphaBlending: true };
    this.material = new ShaderMaterial('', scene, { vertexSource, fragmentSource }, options);
    this.material.backFaceCulling = false;
    this.#mesh = new Mesh('', scene);
    this.#mesh.material = this.material;
    this.#mesh.alphaIndex = scene.meshes.length;
    // Babylon's camera takes no part, so it cannot judge what is in sight.
    this.#mesh.alwaysSelectAsActiveMesh = true;
    this.#mesh.isVisible = false;
  }

  set visible(visible: boolean) {
    this.#mesh.isVisible = visible && this.#mesh.getTotalIndices() > 0;
  }

  get ready(): boolean {
    return !this.#mesh.isVisible || this.#mesh.isReady(true);
  }

  /** Babylon frees the buffer that this one replaces. */
  setAttribute(name: string, values: Float32Array, size: number): void {
    this.#mesh.setVerticesBuffer(new VertexBuffer(this.#mesh.getEngine(), values, name, { size }));
  }

  /** The other attributes must be set after this. */
  setTriangles({ positions, indices }: { positions: Float32Array; indices: Uint32Array }): void {
    this.#mesh.geometry?.dispose();
    this.setAttribute('position', positions, 3);
    this.#mesh.setIndices(indices);
  }
}
