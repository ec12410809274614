/** The curves that a drawing shows in model space, with its blocks put in their places. */
import { InputError } from '../../errors.ts';
import type { DxfDocument, Entry } from './document.ts';
import { type Figure, figuresOf, isCurve, moved, systemOf } from './figures.ts';
import {
  added,
  composed,
  crossed,
  direction,
  objectSystem,
  type Placement,
  times,
  turned,
  UP,
  ZERO,
} from './placement.ts';
import { shown } from './tags.ts';

export interface Shown {
  readonly figures: Figure[];
  readonly type: string;
  readonly layer: string;
  readonly label: string;
  readonly dashed: boolean;
}

export interface ModelSpace {
  readonly curves: Shown[];
  /** Counts by a kind of entity, or by another reason. */
  readonly passedOver: Map<string, number>;
  /** All that have curves, shown or not. */
  readonly layers: string[];
}

/** What an INSERT hands down to the entities of its block. */
interface Context {
  readonly placement: Placement;
  readonly layer: string;
  readonly linetype: string;
  readonly frozen: boolean;
  readonly inserts: readonly Entry[];
}

const MOST_CURVES = 200_000;
const DEEPEST_NESTING = 100;
const LONGEST_NAME = 200;
/** The standard line types of axes, hidden edges and neighbouring parts. */
const DASHED = /center|centre|hidden|phantom|dash|divide|dot|acad_iso/i;

class Walker implements ModelSpace {
  readonly curves: Shown[] = [];
  readonly passedOver = new Map<string, number>();
  readonly #document: DxfDocument;
  readonly #chosen?: Set<string>;
  readonly #spellings = new Map<string, string>();
  readonly #drawnOn = new Set<string>();
  readonly #figures = new Map<Entry, Figure[]>();
  #work = 0;

  constructor(document: DxfDocument, chosen?: readonly string[]) {
    this.#document = document;
    this.#chosen = chosen && new Set(chosen.map((name) => name.toUpperCase()));
  }

  get layers(): string[] {
    return [...this.#drawnOn];
  }

  visit(entity: Entry, outer: Context): void {
    this.#spend(1, outer);
    const written = entity.text(8)?.slice(0, LONGEST_NAME) || '0';
    const key = (written === '0' ? outer.layer : written).toUpperCase();
    const settings = this.#document.layers.get(key);
    const layer = this.#spellings.get(key) ?? (settings?.text(2) || written);
    this.#spellings.set(key, layer);
    const own = entity.text(6)?.toUpperCase() ?? 'BYLAYER';
    const linetype = own === 'BYBLOCK' ? outer.linetype : own === 'BYLAYER' ? (settings?.text(6) ?? '') : own;
    const frozen = outer.frozen || settings?.has(1) === true;

    if (entity.number(67, 0) === 1) return this.#pass('in paper space');
    if (entity.number(60, 0) === 1) return this.#pass('invisible');
    if (entity.type === 'INSERT') return this.#insert(entity, { ...outer, layer, linetype, frozen });
    if (!isCurve(entity))
      return this.#pass(entity.type === 'POLYLINE' ? 'POLYLINE mesh' : entity.type.slice(0, 40));
    this.#drawnOn.add(layer);
    const hidden = frozen || (settings?.number(62, 1) ?? 1) < 0 || key === 'DEFPOINTS';
    if (this.#chosen ? !this.#chosen.has(key) : hidden)
      return this.#pass(this.#chosen ? 'on other layers' : 'on hidden layers');

    const figures = this.#figures.get(entity) ?? figuresOf(entity);
    this.#figures.set(entity, figures);
    const size = figures.reduce((sum, each) => sum + (each.kind === 'spline' ? each.segments.length : 1), -1);
    this.#spend(Math.max(0, size), outer);
    this.curves.push({
      figures: figures.map((figure) => moved(figure, outer.placement)),
      type: entity.type,
      layer,
      label:
        outer.inserts.length > 0 ? `${entity.label} (placed by ${outer.inserts[0].label})` : entity.label,
      dashed: DASHED.test(linetype),
    });
  }

  #pass(reason: string): void {
    this.passedOver.set(reason, (this.passedOver.get(reason) ?? 0) + 1);
  }

  #spend(work: number, { inserts: [insert] }: Context): void {
    if ((this.#work += work) <= MOST_CURVES) return;
    const excess = `more than ${MOST_CURVES} entities and segments. Export only the outline of the part.`;
    throw insert?.fault(`makes the drawing hold ${excess}`) ?? new InputError(`The drawing holds ${excess}`);
  }

  #insert(insert: Entry, outer: Context): void {
    const name = insert.text(2) ?? '';
    const block = this.#document.blocks.get(name.toUpperCase());
    if (!block)
      throw insert.fault(`names the block ${shown(name)}, which the file lacks. Export the drawing again.`);
    if (block.has(4) && block.members.length === 0) return this.#pass('external reference');
    if (outer.inserts.includes(insert))
      throw insert.fault(`puts the block ${shown(name)} inside itself. Remove it.`);
    if (outer.inserts.length === DEEPEST_NESTING)
      throw insert.fault(`lies more than ${DEEPEST_NESTING} blocks deep. Explode some of them.`);

    const along = direction(insert.number(50, 0));
    const across = crossed(UP, along);
    const [x, y, z] = [41, 42, 43].map((code) => insert.number(code, 1));
    const scaling: Placement = { axes: [times(along, x), times(across, y), times(UP, z)], origin: ZERO };
    const first = added(insert.vector(10, ZERO), turned(scaling, block.vector(10, ZERO)), -1);
    const [columnStep, rowStep] = [44, 45].map((code) => insert.number(code, 0));
    const columns = columnStep === 0 ? 1 : Math.max(1, insert.number(70, 1));
    const rows = rowStep === 0 ? 1 : Math.max(1, insert.number(71, 1));
    const system = composed(outer.placement, systemOf(insert));
    const inner = { ...outer, inserts: [...outer.inserts, insert] };
    this.#spend(rows * columns, inner);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const origin = added(added(first, along, column * columnStep), across, row * rowStep);
        const placement = composed(system, { ...scaling, origin });
        for (const entity of block.members) this.visit(entity, { ...inner, placement });
      }
    }
  }
}

/** Layers that are `chosen` are read even if they are hidden, and no others are. */
export function modelSpace(document: DxfDocument, chosen?: readonly string[]): ModelSpace {
  const walker = new Walker(document, chosen);
  const top = { placement: objectSystem(UP), layer: '0', linetype: '', frozen: false, inserts: [] };
  for (const entity of document.entities) walker.visit(entity, top);
  return walker;
}
