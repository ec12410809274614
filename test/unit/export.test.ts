import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { chainFacets } from '../../solver/formats/chains.ts';
import { toStrokes } from '../../solver/formats/strokes.ts';
import { distance, type Point } from '../../solver/geometry/point.ts';
import { exported, moved, plate } from '../export-samples.ts';

const mesh = plate();
const kinds = (of = mesh) =>
  chainFacets(of).map(({ points }) =>
    toStrokes(points)
      .map(({ kind }) => kind)
      .join(' '),
  );
const plateKinds = ['line line', 'arc', 'spline', 'arc', 'line'];

/** The records of a DXF file, each with the values of every group code. */
function dxfRecords(text: string) {
  const lines = text.trimEnd().split('\n');
  const records: Record<string, string[]>[] = [];
  for (let line = 0; line < lines.length; line += 2) {
    if (lines[line] === '0') records.push({});
    (records.at(-1)![lines[line]] ??= []).push(lines[line + 1]);
  }
  return (type: string) => records.filter((record) => record[0][0] === type);
}

describe('chains', () => {
  it('follow each curve as written and meet exactly', () => {
    const [base, nose, roof, hole] = chainFacets(mesh).map(({ points }) => [points[0], points.at(-1)]);
    expect([base, nose]).toEqual([
      [
        [0, 2],
        [4, 0],
      ],
      [
        [4, 2],
        [4, 0],
      ],
    ]);
    expect(roof).toEqual([base[0], nose[0]]);
    expect(hole[0]).toEqual(hole[1]);
  });

  it('hold every facet once', () => {
    const facets = chainFacets(mesh).reduce((sum, { points }) => sum + (points.length - 1) / 2, 0);
    expect(facets).toBe(mesh.facetCurve.length);
  });

  it('break where a curve has a gap', () => {
    const gapped = {
      ...mesh,
      facets: Int32Array.of(3, 2, 5, 0, 1, 4),
      facetCurve: Int32Array.of(0, 0),
      facetBoundary: Int32Array.of(0, 0),
      facetParameter: Float64Array.of(1, 0.6, 0.8, 0, 0.2, 0.1),
      nodes: Float64Array.of(0, 0, 2, 0, 6, 0, 10, 0, 1, 0, 8, 0),
    };
    expect(chainFacets(gapped).map(({ points }) => points.map(([x]) => x))).toEqual([
      [0, 1, 2],
      [6, 8, 10],
    ]);
  });
});

describe('strokes', () => {
  it('are the same at any scale, angle and distance from the origin', () => {
    const placement = [
      fc.integer({ min: -6, max: 6 }),
      fc.integer({ min: 0, max: 359 }),
      fc.integer({ min: 0, max: 1e6 }),
    ] as const;
    fc.assert(
      fc.property(...placement, (exponent, degrees, shift) => {
        const [cos, sin, scale] = [Math.cos(degrees / 57), Math.sin(degrees / 57), 10 ** exponent];
        const placed = moved(mesh, ([x, y]) => [
          scale * (cos * x - sin * y + shift),
          scale * (sin * x + cos * y),
        ]);
        expect(kinds(placed)).toEqual(plateKinds);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it.each([{ scale: 1e-6 }, { scale: 1e6 }, { shift: 1e6 }])(
    'are found on a mesh made at %o',
    (placement) => {
      expect(kinds(plate(placement))).toEqual(plateKinds);
    },
  );

  it('do not pass a slightly changed shape off as the old one', () => {
    const bent = moved(mesh, ([x, y]) => [x + 1e-5 * y * y, y + 1e-5 * x * x]);
    expect(kinds(bent)).toEqual(['spline spline', 'spline', 'spline', 'spline', 'spline']);
  });

  it('keep the shallow corners of a polyline', () => {
    const points = [0, 1, 2, 3, 4, 5, 6].map((x): Point => [x, 1e-4 * Math.max(0, x - 4)]);
    expect(toStrokes(points)).toEqual([
      { kind: 'line', start: points[0], end: points[4] },
      { kind: 'line', start: points[4], end: points[6] },
    ]);
  });
});

describe('CSV', () => {
  it('lists the nodes of each curve to the last digit', () => {
    const [header, ...rows] = exported('.CSV', mesh)
      .trimEnd()
      .split('\n')
      .map((row) => row.split(','));
    expect(header).toEqual(['boundary', 'curve', 'x', 'y']);
    expect([...new Set(rows.map(([name, curve]) => `${name} ${curve}`))]).toEqual([
      'base 1',
      'nose 2',
      'roof 3',
      'hole 4',
      ' 5',
    ]);
    for (const [, , x, y] of rows.filter(([name]) => name === 'hole')) {
      expect(distance([Number(x), Number(y)], [2, 1])).toBeCloseTo(0.5, 13);
    }
  });

  it.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-a,"b"', `"'-a,""b"""`],
    ['a;+1', `"a;'+1"`],
    ['inlet-2', 'inlet-2'],
    ['<img src=x onerror=alert(1)>', '<img src=x onerror=alert(1)>'],
  ])('keeps the name %j as text', (name, cell) => {
    const [, row] = exported('.csv', { ...mesh, boundaries: mesh.boundaries.with(0, name) }).split('\n');
    expect(row).toBe(`${cell},1,0,2`);
  });
});

describe('DXF', () => {
  it('has true lines, arcs and circles on the layers of their boundaries', () => {
    const records = dxfRecords(exported('.dxf', mesh));
    expect(records('LINE').map((line) => line[8][0])).toEqual(['base', 'base', '0']);
    const numbers = (type: string, codes: number[]) => codes.map((code) => Number(records(type)[0][code][0]));
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));
    expect(numbers('CIRCLE', [10, 20, 40])).toEqual(near([2, 1, 0.5]));
    expect(numbers('ARC', [10, 20, 40, 50, 51])).toEqual(near([4, 1, 1, 270, 90]));
    const [spline] = records('SPLINE');
    expect(spline[40].length).toBe(spline[10].length + 4);
  });

  it.each([
    ['m', 6],
    ['mm', 4],
    ['μm', 13],
    ['µm', 13],
    ['Inches', 1],
    ['chord', 0],
    ['constructor', 0],
  ])('gives the unit %s as %i', (unit, code) => {
    expect(exported('.dxf', mesh, { unit })).toContain(`$INSUNITS\n70\n${code}\n`);
  });

  it('keeps apart boundaries whose names a layer cannot have', () => {
    const records = dxfRecords(exported('.dxf', { ...mesh, boundaries: ['a/b', 'A\nB', '0', '__proto__'] }));
    expect(records('LAYER').map((layer) => layer[2][0])).toEqual(['0', 'a_b', 'A_B_2', '0_2', '__proto__']);
  });
});

describe('SVG', () => {
  const attribute = (svg: string, name: string) => new RegExp(` ${name}="([^"]*)"`).exec(svg)?.[1];

  it('is full size with y up', () => {
    const svg = exported('.svg', mesh, { unit: 'in' });
    expect(parseFloat(attribute(svg, 'width')!)).toBeCloseTo(5.2 * 25.4, 1);
    expect(attribute(svg, 'viewBox')!.split(' ').map(Number)).toEqual(
      [-0.1, -3.1, 5.2, 3.2].map((value) => expect.closeTo(value, 1)),
    );
    expect(attribute(svg, 'transform')).toBe('scale(1 -1)');
    expect(attribute(exported('.svg', mesh, { unit: 'chord' }), 'width')).toBeUndefined();
  });

  it('draws a clockwise arc clockwise, and closes a circle', () => {
    const svg = exported('.svg', mesh);
    expect(svg).toMatch(/"M4 2( A\S+ \S+ 0 0 0 \S+ \S+){2}"><title>nose/);
    expect(svg).toMatch(/( A\S+ \S+ 0 0 1 \S+ \S+){4} Z"><title>hole/);
  });

  it('brings a far shape within the precision of viewers, and says from where', () => {
    const svg = exported(
      '.svg',
      moved(mesh, ([x, y]) => [x + 1e6, y]),
    );
    expect(svg).toContain('from the point (1000000, 0)');
    expect(svg).toContain('d="M0 2 L0 0 L4 0"');
  });

  it('keeps names as text', () => {
    const name = '</title><script>\0';
    const svg = exported(
      '.svg',
      { ...mesh, boundaries: mesh.boundaries.with(0, name) },
      { name, unit: name },
    );
    expect(svg).not.toContain('<script');
    expect(svg).not.toContain('\0');
  });
});

describe('VTU', () => {
  it('pads vectors to three components', () => {
    const vtu = exported('.vtu', mesh, { fields: [{ name: 'velocity', components: 2, values: mesh.nodes }] });
    const bytes = Buffer.from(/Name="velocity" NumberOfComponents="3"[^>]*>([^<]*)/.exec(vtu)![1], 'base64');
    expect(Number(bytes.readBigUInt64LE())).toBe(12 * mesh.nodes.length);
    expect([3, 4, 5].map((i) => bytes.readDoubleLE(8 + 8 * i))).toEqual([mesh.nodes[2], mesh.nodes[3], 0]);
  });
});

it('names the formats when asked for another', () => {
  expect(() => exported('.iges', mesh)).toThrow(InputError);
  expect(() => exported('', mesh)).toThrow('.csv, .dat, .dxf, .svg, .vtu');
});
