/** Design fields as data of one discretization: tables of nodal values, linear in the coefficients. */
import type { Equations, Place } from '../discretization/form.ts';
import type { Component, Frame } from '../discretization/frame.ts';
import { range } from '../discretization/simplex.ts';
import { InputError } from '../errors.ts';
import { add, mul, sub, type Scalar } from '../symbolic/scalar.ts';
import type { DesignField } from './design-fields.ts';
import { covers, type Stencil } from './field-basis.ts';
import { withSlopes } from './parameters.ts';
import type { Study } from './study.ts';

interface Placed {
  readonly field: DesignField;
  readonly stencils: readonly Stencil[];
  readonly table: Float64Array;
  /** Of the table among the values. */
  readonly position: number;
}

/** A set of coefficients, its share in a field at some time, and the rate of that share. */
type Share = readonly [first: number, share: number, rate: number];

/** Linear between its times, and constant before and after them. */
function sharesAt({ times, first, basis }: DesignField, time: number): Share[] {
  const next = times.findIndex((each) => each > time);
  const set = (k: number): number => first + k * basis.count;
  if (next <= 0) return [[set(next < 0 ? times.length - 1 : 0), 1, 0]];
  const rate = 1 / (times[next] - times[next - 1]);
  const share = (time - times[next - 1]) * rate;
  return [
    [set(next - 1), 1 - share, -rate],
    [set(next), share, rate],
  ];
}

function valueOf(stencil: Stencil, coefficients: Float64Array, first: number): number {
  let value = 0;
  for (let i = 0; i < stencil.length; i++) value += stencil[i][1] * coefficients[first + stencil[i][0]];
  return value;
}

export class FieldData {
  readonly #study: Study;
  /** Of the time among the variables. */
  readonly #clock: number | undefined;
  readonly #placed: Placed[] = [];
  #frame?: Frame;
  #static?: Place['fields'];

  constructor(study: Study) {
    const [{ parameters }] = study.outputs.points;
    this.#study = study;
    this.#clock = study.case.time && parameters.all.find(({ name }) => name === 't')?.variable;
  }

  /** True if the derivative of the tables differs from one design to the next. */
  get bends(): boolean {
    return this.#placed.some(({ field }) => field.times.length > 1);
  }

  /** Lays the fields on a frame, and gives the names by which expressions read them. */
  readonly names = (frame: Frame): Record<string, Scalar> => {
    const { fields, fieldRole, optimum, case: settings } = this.#study;
    const { mesh } = frame.space;
    this.#frame = frame;
    const named = fields.all.flatMap((field) => {
      const { name, basis, settings: own } = field;
      const inside = own.over && this.#indicator(frame, own.over);
      const names = (label: string, value: Scalar, gradient: readonly Scalar[]): [string, Scalar][] =>
        withSlopes(label).map((each, k) => [each, mul(inside ?? 1, [value, ...gradient][k])]);
      if (fieldRole === 'unknowns') {
        const { value, gradient } = frame.place.fields[name];
        return names(name, value[0], gradient[0]);
      }
      const stencils = basis.stencils(mesh);
      const lay = (label: string, table: Float64Array, role: Component['role']): [string, Scalar][] => {
        const { value, gradient } = frame.mapping.field([frame.slots(frame.nodal(table, basis.order, role))]);
        // The viscous term differentiates the viscosity by the position: this adds nothing but that derivative.
        const offsets = frame.coordinates.map((x, k) => sub(frame.place.position[k], frame.value(x)));
        const drift = settings.physics.kind === 'incompressible' ? offsets : [];
        return names(label, add(value[0], ...drift.map((x, k) => mul(x, gradient[0][k]))), gradient[0]);
      };
      const table = new Float64Array(stencils.length);
      this.#placed.push({ field, stencils, table, position: frame.valueCount });
      const moving = fieldRole === 'variables' || field.times.length > 1;
      const present = lay(name, table, moving ? 'design' : 'fixed');
      if (!settings.design?.static) return present;
      const held = optimum?.coefficients.get(name);
      const steady = Float64Array.from(stencils, (stencil) => (held ? valueOf(stencil, held, 0) : 0));
      return [...present, ...lay(`${name}_static`, steady, 'fixed')];
    });
    if (settings.design?.static) this.#static = this.#staticState(frame);
    return Object.fromEntries(named);
  };

  /** The same equations, which also show the fields and name the quantities of the static optimum. */
  extend(equations: Equations): Equations {
    const { all } = this.#study.fields;
    if (all.length === 0) return equations;
    return {
      ...equations,
      quantities: (at, region) => {
        const steady = this.#static ? equations.quantities({ ...at, fields: this.#static }, region) : {};
        const renamed = Object.entries(steady).map(([name, value]) => [`${name}_static`, value] as const);
        return { ...Object.fromEntries(renamed), ...equations.quantities(at, region) };
      },
      display: (at, region) => {
        const shown = { ...equations.display(at, region) };
        for (const { name } of all) {
          if (Object.hasOwn(shown, name))
            throw new InputError(`The physics has a field "${name}". Rename this one.`, [
              'design',
              'fields',
              name,
            ]);
          shown[name] = this.#frame ? [this.#frame.named[name]] : [];
        }
        return shown;
      },
    };
  }

  /** Fills the tables. */
  write(variables: Float64Array): void {
    const coefficients = this.#study.coefficients(variables);
    for (const { field, stencils, table } of this.#placed) {
      table.fill(0);
      for (const [first, share] of this.#shares(field, variables))
        for (let node = 0; node < table.length; node++)
          table[node] += share * valueOf(stencils[node], coefficients, first);
    }
  }

  /** Visits each entry of the derivative of the values by the variables. Some entries come in two parts. */
  derivative(
    variables: Float64Array,
    visit: (position: number, variable: number, slope: number) => void,
  ): void {
    const { fieldRole, shape } = this.#study;
    const [coefficients, offset] = [this.#study.coefficients(variables), shape?.count ?? 0];
    for (const { field, stencils, position } of this.#placed) {
      for (const [first, share, rate] of this.#shares(field, variables)) {
        stencils.forEach((stencil, node) => {
          if (rate !== 0 && this.#clock !== undefined)
            visit(position + node, this.#clock, rate * valueOf(stencil, coefficients, first));
          if (fieldRole !== 'variables') return;
          for (let i = 0; i < stencil.length; i++)
            visit(position + node, offset + first + stencil[i][0], share * stencil[i][1]);
        });
      }
    }
  }

  #shares(field: DesignField, variables: Float64Array): Share[] {
    return sharesAt(field, this.#clock === undefined ? 0 : variables[this.#clock]);
  }

  /** 1 in the elements of some regions, and 0 in all others. */
  #indicator(frame: Frame, regions: readonly string[]): Scalar {
    const first = frame.addTable(Float64Array.of(0, 1));
    const position = (element: number): number => first + Number(covers(frame.space.mesh, regions, element));
    return frame.value({ role: 'fixed', order: 0, position });
  }

  #staticState(frame: Frame): Place['fields'] {
    const { space } = frame;
    return Object.fromEntries(
      space.fields
        .filter(({ order, kind }) => order > 0 || kind)
        .map(({ name, components, order, kind }) => {
          if (kind === 'discontinuous')
            throw new InputError('A static optimum needs continuous elements. Remove this.', [
              'design',
              'static',
            ]);
          const slots = range(components).map((k) => {
            const table = this.#study.optimum?.state.get(name)?.[k];
            return frame.slots(
              frame.nodal(table ?? new Float64Array(space.positions(name, k).length), order, 'fixed'),
            );
          });
          return [name, frame.mapping.field(slots)];
        }),
    );
  }
}
