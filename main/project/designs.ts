/** The meshes, solutions and iterates of a run. The caller holds the transaction. */
import { z } from 'zod';
import {
  elementCount,
  type Mesh,
  nodeCount,
  nodesPerElement,
  nodesPerFacet,
} from '../../solver/mesh/mesh.ts';
import type {
  Iterate,
  IterationRecord,
  ResumePoint,
  Sample,
  Solution,
  SweepPoint,
} from '../../solver/process/protocol.ts';
import { storeArray, storeContent, storedF64, storedI32 } from './arrays.ts';
import type { Connection } from './connection.ts';
import { Damage } from './faults.ts';
import { count, json, maybe, real } from './format.ts';
import { seal, sealedJson, unseal } from './seal.ts';

export interface StoredDesign {
  /** As it was made; the solution has its nodes moved. */
  mesh: Mesh;
  solution: Omit<Solution, 'state'>;
  sample?: Sample;
}

export const method = z.enum(['eqp', 'rom', 'full']);
export const outputs = z.record(z.string(), real);

const residuals = z.array(real).optional();

export const solved = z.object({
  converged: z.boolean(),
  unknowns: count,
  elements: count,
  outputs,
  residuals,
});
/** Of a parameter or an output, as a case allows them. They head the columns of an exported table. */
export const plainName = z.string().regex(/^[\p{L}_][\p{L}\p{M}\p{N}_.]*$/u);

const point: z.ZodType<SweepPoint> = solved.extend({
  iteration: count,
  value: z.number(),
  outputs: z.record(plainName, real),
  reason: z.string().optional(),
});

const record: z.ZodType<IterationRecord> = z.object({
  iteration: count,
  objective: real,
  violation: real,
  outputs,
  variables: z.array(real),
  fullSolves: count,
  seconds: z.number(),
  model: method,
  projection: z.enum(['galerkin', 'least-squares']).optional(),
  basisSize: count,
  sampledFraction: real,
  accepted: z.boolean(),
  trustRadius: real.optional(),
  remeshed: z.boolean(),
  constraints: z
    .array(
      z.object({
        text: z.string(),
        value: real,
        relation: z.enum(['<=', '>=', '==']),
        bound: real,
        violation: real,
      }),
    )
    .optional(),
  times: z
    .record(z.enum(['setup', 'solves', 'adjoints', 'basis', 'reduced', 'output']), z.number())
    .optional(),
  residuals,
});

const within = (indices: Int32Array, low: number, end: number): boolean =>
  indices.every((index) => index >= low && index < end);

function isConsistent(mesh: Mesh): boolean {
  const [nodes, facets] = [nodeCount(mesh), mesh.facetBoundary.length];
  return (
    Number.isInteger(nodes) &&
    mesh.vertexCount <= nodes &&
    mesh.nodes.every(Number.isFinite) &&
    mesh.elements.length === elementCount(mesh) * nodesPerElement(mesh) &&
    mesh.facets.length === facets * nodesPerFacet(mesh) &&
    mesh.facetParameter.length === mesh.facets.length &&
    mesh.facetCurve.length === facets &&
    within(mesh.elements, 0, nodes) &&
    within(mesh.facets, 0, nodes) &&
    (mesh.marks ?? []).every((mark) => within(mark.nodes, 0, nodes)) &&
    within(mesh.elementRegion, 0, mesh.regions.length) &&
    within(mesh.facetBoundary, -1, mesh.boundaries.length)
  );
}

function only<Row>([row]: Row[], what: string): Row {
  if (row === undefined) throw new Damage(`${what} is missing`);
  return row;
}

export class RunDesigns {
  readonly #connection: Connection;
  readonly #runId: number;

  constructor(connection: Connection, runId: number) {
    this.#connection = connection;
    this.#runId = runId;
  }

  /** The solution lies on `mesh`, or else on the run's newest. */
  addSolution(solution: Solution, mesh: Mesh | undefined): number {
    const [connection, runId] = [this.#connection, this.#runId];
    if (mesh)
      connection.change('INSERT INTO meshes (run_id, content) VALUES (?, ?)', runId, this.#store(mesh));
    return connection.change(
      'INSERT INTO solutions (run_id, mesh_id, content) SELECT ?, max(id), ? FROM meshes WHERE run_id = ?',
      runId,
      this.#store(solution),
      runId,
    );
  }

  /** An iterate shares with the one before it the solution and basis vectors that did not change. */
  addIterate({ record, solution, basis, sample, checkpoint }: Iterate, mesh: Mesh | undefined): void {
    const [before] = this.#last(z.object({ solution_id: z.int().nullable(), basis: json(z.array(z.int())) }));
    const inherited = mesh && !basis ? [] : (before?.basis ?? []);
    const added = basis?.added.map((vector) => storeArray(this.#connection, this.#runId, vector)) ?? [];
    this.#connection.change(
      'INSERT INTO iterates VALUES (?, ?, ?, ?, ?, ?, ?)',
      this.#runId,
      record.iteration,
      solution ? this.addSolution(solution, mesh) : (before?.solution_id ?? null),
      sealedJson(record),
      JSON.stringify([...inherited.slice(0, basis?.kept), ...added]),
      sample ? this.#store(sample) : null,
      seal(checkpoint),
    );
  }

  /** A point of a sweep is stored as an iterate with a record of its own form. */
  addPoint(added: SweepPoint, solution: Solution | undefined, mesh: Mesh | undefined): void {
    this.#connection.change(
      "INSERT INTO iterates VALUES (?, ?, ?, ?, '[]', NULL, '')",
      this.#runId,
      added.iteration,
      solution ? this.addSolution(solution, mesh) : null,
      sealedJson(added),
    );
  }

  history(): IterationRecord[] {
    return this.#records(record);
  }

  points(): SweepPoint[] {
    return this.#records(point);
  }

  /** Of an iteration, or with none of a solve. Undefined if the run has no such design. */
  design(iteration?: number): StoredDesign | undefined {
    const connection = this.#connection;
    const [f64, i32] = [storedF64(connection), storedI32(connection)];
    const shape = z.object({
      solution_id: z.int().nullable(),
      sample: maybe(json(z.object({ elements: i32, weights: f64 }))),
    });
    const [row] =
      iteration === undefined
        ? connection.rows(
            shape,
            'SELECT id AS solution_id, NULL AS sample FROM solutions WHERE run_id = ?',
            this.#runId,
          )
        : connection.rows(
            shape,
            'SELECT solution_id, sample FROM iterates WHERE run_id = ? AND iteration = ?',
            this.#runId,
            iteration,
          );
    if (!row?.solution_id) return undefined;

    const field = z.object({
      name: z.string(),
      components: z.int().min(1),
      values: f64,
      wallsOnly: z.boolean().optional(),
      deforms: z.enum(['displacement', 'mode']).optional(),
    });
    const { mesh, content: solution } = this.#solution(
      row.solution_id,
      z.object({ nodes: f64, fields: z.array(field) }),
    );
    const { sample } = row;
    const fits =
      solution.nodes.length === mesh.nodes.length &&
      solution.nodes.every(Number.isFinite) &&
      solution.fields.every(({ components, values }) => values.length === components * nodeCount(mesh)) &&
      sample?.elements.length === sample?.weights.length;
    if (!fits) throw new Damage('a solution does not fit its mesh');
    // The model that proposed a remeshed design was sampled on the mesh before.
    return { mesh, solution, ...(sample && within(sample.elements, 0, elementCount(mesh)) && { sample }) };
  }

  /** What the solver needs to study a design. Undefined if there is none, or if its solution was dropped. */
  stateAt(iteration?: number): Omit<ResumePoint, 'record'> | undefined {
    const f64 = storedF64(this.#connection);
    const select =
      iteration === undefined
        ? "SELECT id AS solution_id, '[]' AS basis, '' AS checkpoint FROM solutions WHERE run_id = ?"
        : 'SELECT solution_id, basis, checkpoint FROM iterates WHERE run_id = ? AND iteration = ?';
    const shape = z.object({
      solution_id: z.int().nullable(),
      basis: json(z.array(f64)),
      checkpoint: z.string().transform(unseal),
    });
    const [row] = this.#connection.rows(
      shape,
      select,
      this.#runId,
      ...(iteration === undefined ? [] : [iteration]),
    );
    if (!row?.solution_id) return undefined;
    const { mesh, content } = this.#solution(row.solution_id, z.object({ state: f64.optional() }));
    return content.state && { mesh, state: content.state, basis: row.basis, checkpoint: row.checkpoint };
  }

  firstMesh(): Mesh {
    return this.#mesh('(SELECT min(id) FROM meshes WHERE run_id = ?)', this.#runId);
  }

  resumePoint(): ResumePoint | undefined {
    const f64 = storedF64(this.#connection);
    const [last] = this.#last(
      z.object({
        solution_id: z.int(),
        record: json(record),
        basis: json(z.array(f64)),
        checkpoint: json(z.looseObject({})).transform((memory) => JSON.stringify(memory)),
      }),
    );
    if (!last) return undefined;
    const { solution_id: solutionId, ...rest } = last;
    const { mesh, content } = this.#solution(solutionId, z.object({ state: f64 }));
    return { ...rest, mesh, state: content.state };
  }

  #records<Record>(shape: z.ZodType<Record>): Record[] {
    const select = 'SELECT record FROM iterates WHERE run_id = ? ORDER BY iteration';
    return this.#connection
      .rows(z.object({ record: json(shape) }), select, this.#runId)
      .map((row) => row.record);
  }

  #store(content: object): string {
    return storeContent(this.#connection, this.#runId, content);
  }

  /** Reads the columns that `shape` names from the last iterate. */
  #last<Shape extends z.ZodRawShape>(shape: z.ZodObject<Shape>): z.output<z.ZodObject<Shape>>[] {
    const columns = Object.keys(shape.shape).join(', ');
    const select = `SELECT ${columns} FROM iterates WHERE run_id = ? ORDER BY iteration DESC LIMIT 1`;
    return this.#connection.rows(shape, select, this.#runId);
  }

  #solution<Content>(id: number, content: z.ZodType<Content>): { mesh: Mesh; content: Content } {
    const shape = z.object({ mesh_id: z.int(), content: json(content) });
    const rows = this.#connection.rows(shape, 'SELECT mesh_id, content FROM solutions WHERE id = ?', id);
    const row = only(rows, 'a solution');
    return { mesh: this.#mesh('?', row.mesh_id), content: row.content };
  }

  #mesh(idExpression: string, parameter: number): Mesh {
    const [f64, i32] = [storedF64(this.#connection), storedI32(this.#connection)];
    const mesh: z.ZodType<Mesh> = z.object({
      dimension: z.int().min(1).max(3),
      nodes: f64,
      vertexCount: count,
      elements: i32,
      elementRegion: i32,
      regions: z.array(z.string()),
      facets: i32,
      facetBoundary: i32,
      boundaries: z.array(z.string()),
      facetCurve: i32,
      facetParameter: f64,
      marks: z.array(z.object({ name: z.string(), nodes: i32 })).optional(),
    });
    const select = `SELECT content FROM meshes WHERE id = ${idExpression}`;
    const { content } = only(
      this.#connection.rows(z.object({ content: json(mesh) }), select, parameter),
      'a mesh',
    );
    if (!isConsistent(content)) throw new Damage('a mesh is not consistent');
    return content;
  }
}
