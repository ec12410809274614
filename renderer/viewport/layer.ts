import { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { rgb } from 'd3-color';
import type { Buffers } from './model/buffers.ts';
import type { Copy } from './model/staging.ts';
import type { Program } from './shaders.ts';

export function colour(css: string, alpha = 1): Color4 {
  const { r, g, b } = rgb(css);
  return new Color4(r / 255, g / 255, b / 255, alpha);
}

/** One way of drawing a layer. Opaque passes come first, and then the others in the order they were made. */
export class Pass {
  readonly material: ShaderMaterial;
  readonly mesh: Mesh;

  constructor(scene: Scene, { vertexSource, fragmentSource, ...options }: Program) {
    this.material = new ShaderMaterial('', scene, { vertexSource, fragmentSource }, structuredClone(options));
    this.material.backFaceCulling = false;
    this.mesh = new Mesh('', scene);
    this.mesh.material = this.material;
    this.mesh.alphaIndex = scene.meshes.length;
    // Babylon's camera takes no part, so it cannot judge what is in sight.
    this.mesh.alwaysSelectAsActiveMesh = true;
  }

  set visible(visible: boolean) {
    this.mesh.isVisible = visible && this.mesh.getTotalIndices() > 0;
  }

  set copies(copies: Copy[]) {
    this.mesh.forcedInstanceCount = copies.length;
    this.material
      .setMatrices(
        'copies',
        copies.map(({ matrix }) => Matrix.FromArray(matrix)),
      )
      .setFloats(
        'signs',
        copies.map(({ sign }) => sign),
      );
  }

  get ready(): boolean {
    return !this.mesh.isVisible || this.mesh.isReady(true);
  }
}

/** Triangles on the graphics card, which any number of passes share. */
export class Layer {
  readonly #passes: Pass[];
  #geometry?: Geometry;
  #sizes = { vertices: 0, indices: 0 };

  constructor(...passes: Pass[]) {
    this.#passes = passes;
  }

  /** Buffers that keep their size are refilled, as from one iterate to the next. The others are freed. */
  load({ indices, attributes }: Buffers): void {
    if (indices) this.#loadTriangles(indices, attributes.position.length / 3);
    const geometry = this.#geometry;
    if (!geometry) return;
    for (const [name, values] of Object.entries(attributes)) {
      const [size, buffer] = [values.length / this.#sizes.vertices, geometry.getVertexBuffer(name)];
      if (size === buffer?.getSize()) buffer.update(values);
      else if (size === 0) geometry.removeVerticesData(name);
      else
        geometry.setVerticesBuffer(
          new VertexBuffer(geometry.getEngine(), values, name, { size, updatable: true }),
        );
    }
    for (const { mesh } of this.#passes) geometry.applyToMesh(mesh);
  }

  #loadTriangles(indices: Uint32Array, vertices: number): void {
    if (vertices === this.#sizes.vertices && indices.length === this.#sizes.indices)
      return this.#geometry?.updateIndices(indices);
    this.#geometry?.dispose();
    // Babylon would go on drawing the old count of triangles.
    for (const { mesh } of this.#passes) mesh.releaseSubMeshes();
    this.#sizes = { vertices, indices: indices.length };
    const scene = this.#passes[0].mesh.getScene();
    this.#geometry = vertices > 0 ? new Geometry('', scene, undefined, true) : undefined;
    this.#geometry?.setIndices(indices, vertices, true);
  }
}
