import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyOverride, parseOverride, pathText } from '../../solver/case/overrides.ts';
import { parseJson } from '../../solver/case/read-json.ts';
import { largestCaseBytes, PlacedError, readCase } from '../../solver/case/read.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { caseProblems } from '../../solver/case/validate.ts';
import { decodeText } from '../../solver/formats/text.ts';
import { frame, MessageReader } from '../../solver/process/channel.ts';
import { slab } from '../command-line.ts';

const seeded = { seed: 1, numRuns: 400 };
const examples = readdirSync('resources/examples').map((file) =>
  readFileSync(`resources/examples/${file}`, 'utf8'),
);
const read = (text, ...settings) => readCase(Buffer.from(text), 'c.json', settings);
const set = (...settings) => read(JSON.stringify(slab()), ...settings).case;

function paths(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, entry]) => {
    const key = Array.isArray(value) ? Number(name) : name;
    return [[key], ...paths(entry).map((path) => [key, ...path])];
  });
}

function expectCaseOrPlacedError(work) {
  let result;
  try {
    result = work();
  } catch (error) {
    expect(error).toBeInstanceOf(PlacedError);
    expect(error.message).toMatch(/^c\.json[: ].*[.?]$/s);
    return;
  }
  expect(caseSchema.safeParse(result.case).success).toBe(true);
}

describe('text', () => {
  const named = { ...slab(), name: 'Düse – 5 µm €' };
  const text = JSON.stringify(named, null, 2);
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR, after a comment', Buffer.from(`// old\r${text.replaceAll('\n', '\r')}`)],
    ['a DOS end mark', Buffer.from(`${text}\x1a`)],
    ['UTF-16LE', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16LE with no mark', utf16(text)],
    ['UTF-16BE with no mark', utf16(text).swap16()],
  ])('reads %s', (_name, bytes) => {
    expect(readCase(bytes, 'c.json')).toMatchObject({ case: named, repairs: [] });
  });

  it('reads Windows-1252, and says so', () => {
    const bytes = Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1');
    expect(readCase(bytes, 'c.json')).toMatchObject({
      case: named,
      repairs: [expect.stringContaining('1252')],
    });
  });

  it('gives back any text from any marked encoding', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (content) => {
        const marked = `\uFEFF{${content}}`;
        for (const bytes of [Buffer.from(marked), utf16(marked), utf16(marked).swap16()]) {
          expect(decodeText(bytes).text).toBe(`{${content}}`);
        }
      }),
      seeded,
    );
  });
});

describe('syntax', () => {
  it('takes comments and trailing commas', () => {
    expect(parseJson('// a\n{ "a": [1, /* b */ 2,], "url": "http://c", }')).toEqual({
      a: [1, 2],
      url: 'http://c',
    });
  });

  it('agrees with JSON.parse', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), (text) => {
        expect(JSON.stringify(parseJson(text))).toBe(JSON.stringify(JSON.parse(text)));
      }),
      seeded,
    );
  });

  it.each([
    [' \n', 'c.json: The file is empty'],
    ['{\n  "a": 1\n  "b": 2\n}', 'c.json:3:3: Expected a comma'],
    ['{ "a": 0,5 }', 'c.json:1:10: Expected a key in double quotes. If this is part of a number'],
    ['{ "a": .5 }', 'c.json:1:8: .5 is not a JSON number'],
    ['{ “a”: 1 }', 'c.json:1:3: Put names and text in straight double quotes'],
    ['{ "a": 1, "a": 2 }', 'c.json:1:11: a: This key appears twice'],
    ['{ "a": "C:\\data" }', 'backslash'],
    ['{ "a": NaN }', 'NaN is not a finite number'],
    ['```json\n{}\n```', 'Remove the lines with ```'],
    [Buffer.from('{ "name": "\x95\x5c\x96\xca" }', 'latin1'), 'not UTF-8, which may be the cause'],
    ['{ "a": 1', 'A closing } is missing'],
    ['['.repeat(100_000), 'nested more than 32 deep'],
    [' '.repeat(largestCaseBytes + 1), 'at most 4 MiB'],
    ['PK\x03\x04\0\0 and more of an archive', 'not text'],
    ['[]', 'Expected an object, not a list'],
  ])('names the place and cause of fault %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('checks', () => {
  it.each([
    ['"mesh"', '"mash"', 'mash: There is no key "mash". Did you mean "mesh"?'],
    ['"conductivity"', '"conductivty"', 'Did you mean "conductivity"?'],
    ['"size": 0.5', '"size": -1', 'mesh.size: Give a number greater than 0.'],
    ['"size": 0.5', '"size": "0.5"', 'Expected a number, not the text "0.5".'],
    ['"size": 0.5', '"size": 1e999', 'mesh.size: Expected a number, not Infinity.'],
    ['"insulated"', '"insulted"', 'Did you mean "insulated"?'],
    ['"temperature"', '"temperatur"', 'Did you mean "temperature"?'],
    ['"kind": "heat"', '"kind": "heet"', 'Did you mean "heat"?'],
    ['"sides": "insulated"', '"__proto__": "insulated"', 'is reserved'],
  ])('finds the line where %s became %s', (right, wrong, message) => {
    const text = JSON.stringify(slab(), null, 2).replace(right, wrong);
    const line = text.split('\n').findIndex((content) => content.includes(wrong)) + 1;
    expect(() => read(text)).toThrow(`c.json:${line}:`);
    expect(() => read(text)).toThrow(message);
  });

  it('counts a misspelt key as one fault', () => {
    const { physics, ...rest } = slab();
    expect(caseProblems({ ...rest, phisics: physics })).toMatchObject([{ path: ['phisics'] }]);
  });
});

describe('--set', () => {
  it('sets, makes, appends and removes, the last one winning', () => {
    expect(set('mesh.size=2', 'mesh.size=.25', 'mesh.sizeOn["no. 1"]=1e-2').mesh).toEqual({
      size: 0.25,
      sizeOn: { 'no. 1': 0.01 },
    });
    expect(set('design.subjectTo[1]=heat == 1').design.subjectTo).toEqual(['heat <= 2', 'heat == 1']);
    expect(set('design.subjectTo.0=null').design.subjectTo).toEqual([]);
    expect(set('mesh=null')).not.toHaveProperty('mesh');
    expect(set('physics.boundaries.cold={"flux": 2}').physics.boundaries.cold).toEqual({ flux: 2 });
  });

  it("keeps a parameter's range", () => {
    expect(set('parameters.power=4').parameters.power).toEqual({ value: 4, range: [1, 9] });
  });

  it.each([
    ['mesh.size', 'Write PATH=VALUE'],
    ['mesh.size=0,5', 'Expected a number, not the text "0,5"'],
    ['mesh.size.x=1', 'single value'],
    ['geometry.curves[5].name=a', 'a position from 0 to 1'],
    ['parameters.powr=1', 'Did you mean "power"?'],
    ['mesh.sise=null', 'Did you mean "size"?'],
    ['design.subjectTo[1]=null', 'no such entry to remove'],
    ['__proto__.polluted=1', 'is reserved'],
  ])('refuses %s', (setting, message) => {
    expect(() => set(setting)).toThrow(`c.json with --set ${setting}: `);
    expect(() => set(setting)).toThrow(message);
    expect({}.polluted).toBeUndefined();
  });

  it('reads every path that a message can show', () => {
    const path = fc.array(fc.oneof(fc.string(), fc.nat(99)), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(path, (steps) => {
        expect(parseOverride(`${pathText(steps)}=1`)).toEqual({ path: steps, value: 1 });
      }),
      seeded,
    );
  });
});

describe('any input gives a case or a placed error', () => {
  const example = fc.constantFrom(...examples);

  it('from bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => expectCaseOrPlacedError(() => readCase(bytes, 'c.json'))),
      seeded,
    );
  });

  it('from a slip in typing', () => {
    fc.assert(
      fc.property(
        example,
        fc.noBias(fc.nat()),
        fc.nat(5),
        fc.string({ maxLength: 3 }),
        (text, at, cut, typed) => {
          const position = at % text.length;
          expectCaseOrPlacedError(() => read(text.slice(0, position) + typed + text.slice(position + cut)));
        },
      ),
      seeded,
    );
  });

  it('from any value in any place, in the file or by --set', () => {
    fc.assert(
      fc.property(example, fc.noBias(fc.nat()), fc.jsonValue({ maxDepth: 2 }), (text, choice, value) => {
        const places = paths(JSON.parse(text));
        const path = places[choice % places.length];
        expectCaseOrPlacedError(() => read(text, `${pathText(path)}=${JSON.stringify(value)}`));
        expectCaseOrPlacedError(() => read(JSON.stringify(applyOverride(JSON.parse(text), { path, value }))));
      }),
      seeded,
    );
  });
});

describe("the solver's channel", () => {
  it('delivers every message, however the pipe cuts them', () => {
    const message = fc.record({ text: fc.string(), values: fc.float64Array() }, { noNullPrototype: true });
    fc.assert(
      fc.property(fc.array(message), fc.integer({ min: 1, max: 300 }), (messages, size) => {
        const bytes = Buffer.concat(messages.flatMap(frame));
        const reader = new MessageReader();
        const received = [];
        for (let at = 0; at < bytes.length; at += size)
          received.push(...reader.take(bytes.subarray(at, at + size)));
        expect(received).toEqual(messages);
      }),
      { ...seeded, numRuns: 100 },
    );
  });
});
