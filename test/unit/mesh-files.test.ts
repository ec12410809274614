import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { readMeshFile } from '../../solver/formats/mesh-files/read.ts';
import { annulus, checkedVolume, gmsh, grid, load, su2 } from '../mesh-samples.ts';

const sample = grid('quadrilateral', [2, 1], (u, v) => [u / 3, 1e-3 * v - 7.1], ['Wand ä', 'out']);
const expected = load(gmsh(sample)).mesh;
const forms = [2.2, 4.1].flatMap((version) => [undefined, 'LE', 'BE'].map((order) => ({ version, order })));
const [text2, text4, textSu2] = [gmsh(sample), gmsh(sample, { version: 4.1 }), su2(sample)];

describe('one mesh in every form', () => {
  it('has its names and area', () => {
    expect(expected).toMatchObject({ boundaries: ['Wand ä', 'out', 'xmin', 'ymax'], regions: ['body'] });
    expect(checkedVolume(expected)).toBeCloseTo(1e-3 / 3, 13);
  });

  it.each(forms)('Gmsh $version $order, also with sparse, unordered tags', (form) => {
    expect(load(gmsh(sample, form)).mesh).toEqual(expected);
    expect(load(gmsh(sample, { ...form, tag: (node) => 2e9 - 1e8 * node })).mesh).toEqual(expected);
  });

  const encodings = {
    'a byte-order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'blank lines and no last newline': (text) => text.replaceAll('\n', ' \n\n').trim(),
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16BE with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'Windows-1252': (text) => Buffer.from(`${text}\x1a`, 'latin1'),
  };
  it.each(Object.keys(encodings))('with %s', (name) => {
    for (const text of [text2, text4, textSu2])
      expect({ ...load(encodings[name](text)).mesh, regions: ['body'] }).toEqual(expected);
  });

  it('passes over unknown sections, and takes names that come last', () => {
    const [names] = /\$PhysicalNames[^]*\$EndPhysicalNames\n/.exec(text4);
    const text = `$Comments\n$Nodes\n$EndComments\n${text4.replace(names, '')}$NodeData\n1\n$EndNodeData\n${names}`;
    expect(load(text).mesh).toEqual(expected);
    expect(load(text4.replace(names, '')).mesh).toMatchObject({
      boundaries: ['curve2', 'curve3', 'xmin', 'ymax'],
      regions: ['surface1'],
    });
  });

  it('SU2 with comments, indices, Fortran exponents, a deformation box and its sections in any order', () => {
    const [dimension, cells, points, markers] = textSu2.split(/(?=NELEM|NPOIN|NMARK)/);
    const indexed = (section) => section.replace(/^[-\d].*/gm, '$&\t9 % row');
    const box = 'FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0.5 1\nFFD_SURFACE_POINTS= 1\nout 3 0.5\n';
    const text = [
      '% made by hand\n',
      markers,
      box,
      indexed(points.replace('= 6', ' =6 6').replaceAll('-7.1 ', '-0.71D+01 ')),
      dimension,
      indexed(cells),
    ];
    expect(load(text.join('')).mesh).toEqual({ ...expected, regions: ['domain'] });
  });

  it('SU2 zones are regions', () => {
    const zones = [0, 1].map((x) => su2(grid('triangle', [1, 1], (u, v) => [x + u, v])));
    const { mesh } = load(`NZONE= 2\nIZONE= 1\n${zones[0]}IZONE= 2\n${zones[1]}`);
    expect([mesh.regions, mesh.vertexCount]).toEqual([['zone1', 'zone2'], 6]);
    expect(() => load(`NZONE= 2\nIZONE= 1\n${zones[0]}`)).toThrow('ends without zone 2');
  });

  it('reads each number as the nearest double', () => {
    const numbers = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((n) => n / 1e4),
    );
    fc.assert(
      fc.property(numbers, fc.integer({ min: 1, max: 21 }), (value, digits) => {
        const written = Math.abs(value) < 1e300 ? value.toPrecision(digits) : String(value);
        const bytes = Buffer.from(`NDIME=2\nNELEM=0\nNPOIN=1\n${written} 0\n`);
        expect(readMeshFile(bytes, 'a.su2').coordinates[0]).toBe(Number(written));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('a faulty file is refused with its place and cause', () => {
  const edited = (edit) => {
    const own = grid('triangle', [3, 3]);
    edit(own.nodes, own.groups[0].cells, own.groups);
    return gmsh(own);
  };
  it.each([
    ['', 'is empty'],
    ['(0 "Fluent")', 'Line 1: This is neither a Gmsh file'],
    [text2.replace('2.2 0', '3 0'), 'Line 2: This is format 3'],
    [text2.replace('$Nodes\n6', '$Nodes\n7'), /Line 18: Expected a whole number in \$Nodes.*fewer entries/],
    [text2.replace('$Nodes\n6', '$Nodes\n5'), /Line 17: Expected \$EndNodes.*more entries/],
    [
      text2.replace('$Nodes\n6', '$Nodes\n900000000000'),
      /Line 11: The count .* more than the rest of the file/,
    ],
    [text2.replace('-7.1', '-7,1'), /Line 12: Expected a number .*"-7,1". Write decimals with a point/],
    [text2.replace('-7.1', 'nan'), /Line 12: Expected a number/],
    [text2.replace('\n2 0.1', '\n1 0.1'), 'Line 13: The node 1 is given twice'],
    [text2.replace('1 2 3 4\n', '1 2 3 44\n'), 'Line 21: This element uses the node 44'],
    [text2.replace('1 2 3 4\n', '1 2 3\n'), 'Line 21: This line has too few values'],
    [text2.replace('1 2 3 4\n', '1 2 3 4 5\n'), 'Line 21: This line has more values'],
    [text2.replace('1 2 3 4\n', '1 2 3 3\n'), 'Line 21: This quadrilateral is degenerate'],
    [text2.replace('\n1 3 2', '\n1 21 2'), /Line 21: .*type 21 .*-order 2/],
    [text4.replace('1 6 1 6', '1 7 1 7'), 'do not add up'],
    [textSu2.replace('NELEM= 2', 'NELEM= 1'), /Line 4: .*NELEM has more rows/],
    [textSu2.replace('NELEM= 2', 'NELEM= 3'), /Line 5: .*fewer entries/],
    [textSu2.replace('9 0 1', '9 6 1'), 'Line 3: This quadrilateral uses the point 6'],
    [textSu2.replace('3 0 1', '3 0 5'), /Line 15: This line of "Wand ä".* is no side of any element/],
    [textSu2.replace('NDIME= 2', 'NDIME= 4'), 'Line 1: NDIME is 4'],
    [edited((nodes) => (nodes[2] = [0.8, 0.4, 0])), /Line \d+: This element, at .* is inverted/],
    [edited((nodes) => (nodes[2] = [0.2, 0, 0])), /Line 29: .* is degenerate: it has no area/],
    [
      edited((nodes, cells) => cells.push([0, 2, nodes.push([0.3, 0.1, 0]) - 1])),
      /Line 48: .*not a manifold/,
    ],
    [
      edited((nodes, cells) => cells.splice(0, 1, [0, 1, nodes.push([1 / 6, 1 / 6, 0]) - 1], [1, 2, 16])),
      'hanging node',
    ],
    [edited((nodes) => (nodes[2][2] = 0.1)), /Line 29: .*no shell elements/],
    [edited((_, __, groups) => (groups[0] = { dimension: 1, cells: [[0, 1]] })), 'no beam elements'],
    ['ISO-10303-21;\nHEADER;', 'gmsh part.msh -3 -order 2'],
  ])('fault %#', (text, message) => expect(() => load(text)).toThrow(message));

  it('gives the command that meshes a CAD file, with its name quoted', () => {
    expect(() => readMeshFile(new Uint8Array(9), 'my part.STP')).toThrow(
      "gmsh 'my part.STP' -3 -order 2 -o 'my part.msh'",
    );
    expect(() => readMeshFile(new Uint8Array(84), 'a.stl')).toThrow('gmsh a.stl volume.geo -3 -o a.msh');
  });

  const files = [...forms.map((form) => gmsh(sample, form)), textSu2].map((own) => Buffer.from(own));

  it('wherever it is cut off', () => {
    for (const bytes of files) {
      // An SU2 file that ends just before its markers is read, with a warning.
      const whole = bytes.indexOf('NMARK');
      for (let end = 12; end < bytes.length - 1; end++) {
        if (end === whole) continue;
        expect(() => load(bytes.subarray(0, end))).toThrow(/(Line|Byte) \d+: .*truncated/);
      }
    }
  });

  it('or else gives a valid mesh, whatever is changed', () => {
    const all = [
      ...files,
      ...[su2(annulus('triangle', 9, 1)), gmsh(grid('prism', [2, 1, 1]))].map((own) => Buffer.from(own)),
    ];
    const edit = fc.tuple(
      fc.nat(),
      fc.oneof(fc.constantFrom(...Buffer.from('0123456789 \n-.e$')), fc.nat(255)),
    );
    fc.assert(
      fc.property(
        fc.constantFrom(...all),
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        (file, edits, smooth) => {
          const bytes = Buffer.from(file);
          for (const [place, byte] of edits) bytes[place % bytes.length] = byte;
          try {
            const { mesh } = load(bytes, { geometry: { smooth } });
            checkedVolume(mesh);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        },
      ),
      { seed: 2, numRuns: 1500 },
    );
  });
});
