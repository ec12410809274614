/** Independent programs read the exports. They come from Debian's python3-ezdxf and python3-meshio. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { chainFacets } from '../../solver/formats/chains.ts';
import { exported, moved, nodesOf, plate } from '../export-samples.ts';

const folder = mkdtempSync(join(tmpdir(), 'swage-exports-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a script that has the file at `path` and leaves its findings in `result`. */
function python(extension: string, content: string, script: string) {
  const path = join(folder, `design${extension}`);
  writeFileSync(path, content);
  const program = `import json, sys\npath = sys.argv[1]\n${script}\nprint(json.dumps(result))`;
  const interpreter = process.env.SWAGE_PYTHON ?? '/usr/bin/python3';
  return JSON.parse(execFileSync(interpreter, ['-c', program, path], { encoding: 'utf8' }));
}

const names = ['Wand ä', 'a<b>&"c"', '=roof', '孔'];
const mesh = plate({ names });
const near = (points: readonly (readonly number[])[]) =>
  points.map((point) => point.map((value) => expect.closeTo(value, 11)));

const readDxf = `
import ezdxf
drawing = ezdxf.readfile(path)
audit = drawing.audit()
def points(entity):
    if entity.dxftype() == 'LINE': return [entity.dxf.start, entity.dxf.end]
    if entity.dxftype() == 'CIRCLE': return entity.vertices([0, 90])
    if entity.dxftype() == 'ARC': return entity.vertices(entity.angles(3))
    knots = sorted(set(entity.knots))
    middles = [(a + b) / 2 for a, b in zip(knots, knots[1:])]
    return entity.construction_tool().points(sorted(knots + middles))
result = {
    'faults': [fault.message for fault in audit.errors + audit.fixes],
    'units': drawing.units,
    'entities': [[e.dxftype(), e.dxf.layer, [[p.x, p.y] for p in points(e)]] for e in drawing.modelspace()],
}`;

it('ezdxf finds no fault, and the curves as they were drawn', () => {
  expect(python('.dxf', exported('.dxf', mesh), readDxf)).toEqual({
    faults: [],
    units: 4,
    entities: [
      [
        'LINE',
        'Wand ä',
        [
          [0, 2],
          [0, 0],
        ],
      ],
      [
        'LINE',
        'Wand ä',
        [
          [0, 0],
          [4, 0],
        ],
      ],
      [
        'ARC',
        'a_b_&_c_',
        near([
          [4, 0],
          [5, 1],
          [4, 2],
        ]),
      ],
      ['SPLINE', '_roof', near(chainFacets(mesh)[2].points)],
      [
        'CIRCLE',
        '孔',
        near([
          [2.5, 1],
          [2, 1.5],
        ]),
      ],
      [
        'LINE',
        '0',
        [
          [4, 0],
          [4, 2],
        ],
      ],
    ],
  });
});

it('ezdxf evaluates a deformed closed curve to the nodes of the mesh', () => {
  const bent = moved(mesh, ([x, y]) => [x + 0.1 * y * y, y + 0.05 * x * x]);
  const { faults, entities } = python('.dxf', exported('.dxf', bent), readDxf);
  expect(faults).toEqual([]);
  expect(entities).toContainEqual(['SPLINE', '孔', near(chainFacets(bent)[3].points)]);
});

it('meshio reads the mesh, the fields and the regions back exactly', () => {
  const nodes = nodesOf(mesh);
  const fields = [
    { name: 'velocity', components: 2, values: mesh.nodes },
    { name: 'p "<&>"', components: 1, values: Float64Array.from(nodes, ([x]) => x / 3) },
  ];
  const script = `
import meshio
mesh = meshio.read(path)
result = {
    'points': mesh.points.tolist(),
    'cells': {block.type: block.data.flatten().tolist() for block in mesh.cells},
    'fields': {name: values.tolist() for name, values in mesh.point_data.items()},
    'region': mesh.cell_data['region'][0].tolist(),
    'regions': {name: int(value[0]) for name, value in mesh.field_data.items()},
}`;
  const points = nodes.map(([x, y]) => [x, y, 0]);
  expect(python('.vtu', exported('.vtu', mesh, { fields }), script)).toEqual({
    points,
    cells: { triangle6: [...mesh.elements] },
    fields: { velocity: points, 'p "<&>"': [...fields[1].values] },
    region: [...mesh.elementRegion],
    regions: { plate: 0, 'tip <&>': 1 },
  });
});

it("Python's XML and CSV readers get the names back", () => {
  const titles = `
from xml.etree import ElementTree
result = [title.text for title in ElementTree.parse(path).iterfind('.//{*}title')]`;
  expect(python('.svg', exported('.svg', mesh), titles)).toEqual(['Plate', ...names]);
  const cells = `
import csv
result = list(dict.fromkeys(row['boundary'] for row in csv.DictReader(open(path, encoding='utf-8'))))`;
  expect(python('.csv', exported('.csv', mesh), cells)).toEqual([...names.with(2, "'=roof"), '']);
});
