/** `--set PATH=VALUE`: changes to a case before it is checked. */
import { type CasePath, InputError } from '../errors.ts';
import { unknownName } from '../suggest.ts';
import { deepestNesting, parseJson, put } from './read-json.ts';
import { isEntries } from './validate.ts';

export interface Override {
  path: CasePath;
  /** Null removes the entry. */
  value: unknown;
}

const bareKey = String.raw`[^.[\]="]+`;
const step = String.raw`\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]|(?:^|\.)(${bareKey})`;

/** A path as `--set` takes it: `design.shape[0].count`, or `mesh.sizeOn["no. 1"]`. */
export function pathText(path: CasePath): string {
  const bare = new RegExp(`^${bareKey}$`);
  const steps = path.map((key) =>
    typeof key === 'string' && bare.test(key) && key === key.trim() ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return steps.join('').replace(/^\./, '');
}

function parseValue(text: string): unknown {
  if (/^[[{"]/.test(text)) return parseJson(text);
  // Looser than JSON, which has no .5 or +2. Digits that start with a zero are a code, and stay text.
  if (/^[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  return ['true', 'false', 'null'].includes(text) ? JSON.parse(text) : text;
}

export function parseOverride(text: string): Override {
  const steps = [...text.matchAll(new RegExp(step, 'gy'))];
  const rest = text.slice(steps.reduce((length, [whole]) => length + whole.length, 0));
  if (steps.length === 0 || steps.length > deepestNesting || !rest.startsWith('=')) {
    throw new InputError('Write PATH=VALUE, such as mesh.refine=2 or design.shape[0].count=12.');
  }
  const path = steps.map(([, position, quoted, bare]) => {
    if (position !== undefined) return Number(position);
    return quoted === undefined ? bare.trim() : (parseJson(quoted) as string);
  });
  return { path, value: parseValue(rest.slice(1).trim()) };
}

function changedList(list: unknown[], { path, value }: Override, depth: number): unknown[] {
  const position = /^\d+$/.test(String(path[depth])) ? Number(path[depth]) : Infinity;
  if (value === null && position >= list.length) {
    throw new InputError(
      'This list has no such entry to remove. Positions count from 0.',
      path.slice(0, depth),
    );
  }
  if (position > list.length) {
    const choices = list.length > 0 ? `a position from 0 to ${list.length - 1}, or ` : '';
    throw new InputError(
      `This is a list. Give ${choices}${list.length} to add an entry.`,
      path.slice(0, depth),
    );
  }
  const entry = changed(list[position], { path, value }, depth + 1);
  return entry === null ? list.toSpliced(position, 1) : list.toSpliced(position, 1, entry);
}

function changed(old: unknown, override: Override, depth: number): unknown {
  const { path, value } = override;
  if (depth === path.length) return value;
  const container = old ?? (typeof path[depth] === 'number' ? [] : {});
  if (Array.isArray(container)) return changedList(container, override, depth);
  if (!isEntries(container)) {
    throw new InputError('This is a single value with no parts. Set it as a whole.', path.slice(0, depth));
  }
  const key = String(path[depth]);
  if (value === null && !Object.hasOwn(container, key)) {
    throw new InputError(`Nothing can be removed. ${unknownName('key', key, Object.keys(container))}`);
  }
  const entry = changed(Object.hasOwn(container, key) ? container[key] : undefined, override, depth + 1);
  const copy = { ...container };
  if (entry === null) delete copy[key];
  else put(copy, key, entry);
  return copy;
}

/** A parameter is a number or `{ value, range }`, and either can be set as if it were the other. */
function parameterOverride(root: unknown, { path, value }: Override): Override {
  const parameters = isEntries(root) && isEntries(root.parameters) ? root.parameters : {};
  const name = String(path[1]);
  if (!Object.hasOwn(parameters, name)) {
    throw new InputError(unknownName('parameter', name, Object.keys(parameters)));
  }
  const old = parameters[name];
  if (path.length === 2) {
    return { path: isEntries(old) && typeof value === 'number' ? [...path, 'value'] : path, value };
  }
  return {
    path: path.slice(0, 2),
    value: changed(isEntries(old) ? old : { value: old }, { path, value }, 2),
  };
}

/** Returns a changed copy. Objects and lists that are missing on the way are made. */
export function applyOverride(root: unknown, override: Override): unknown {
  const ofParameter = override.path[0] === 'parameters' && override.path.length > 1;
  return changed(root, ofParameter ? parameterOverride(root, override) : override, 0);
}

/** The ways to give a section or a target, of which one is allowed. */
const sectionKeys: readonly unknown[] = ['naca', 'file', 'variables', 'table'];

/**
 * A section that `--set` gives, at one of the paths in `changes`, replaces the one that the case had. The digits of a
 * NACA section may be written as a number.
 */
export function settleSections(root: unknown, changes: readonly CasePath[]): unknown {
  const entryAt = (path: CasePath): unknown =>
    path.reduce((value, key) => (isEntries(value) ? value[key] : undefined), root);
  const outputs = entryAt(['outputs']);
  const holders = [
    ['geometry'],
    ...Object.keys(isEntries(outputs) ? outputs : {}).map((name) => ['outputs', name, 'of']),
  ];
  return holders.reduce((settled, path) => {
    const holder = entryAt(path);
    if (!isEntries(holder)) return settled;
    const chosen = changes
      .filter((change) => change.length === path.length + 1 && path.every((key, i) => key === change[i]))
      .map((change) => change[path.length])
      .findLast((key) => sectionKeys.includes(key) && Object.hasOwn(holder, key));
    const entries = Object.entries(holder)
      .filter(([key]) => chosen === undefined || key === chosen || !sectionKeys.includes(key))
      .map(([key, value]) => [key, key === 'naca' && typeof value === 'number' ? String(value) : value]);
    return changed(settled, { path, value: Object.fromEntries(entries) }, 0);
  }, root);
}
