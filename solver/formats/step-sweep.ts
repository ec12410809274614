/**
 * A profile, extruded or revolved into STEP solids by OpenCASCADE. Its objects are never freed one by one: they go
 * with the kernel, which serves one export.
 */
import type {
  OpenCascadeInstance,
  TopoDS_Edge,
  TopoDS_Face,
  TopoDS_Shape,
  gp_Pnt,
} from 'replicad-opencascadejs';
import { ComputationError } from '../errors.ts';
import { distance, type Point } from '../geometry/point.ts';
import type { Sweep } from '../mesh/sweep.ts';
import { plainParts, type CubicBSpline } from './cubic-spline.ts';
import { boxOf, depthsOf, facesOf, integralOver, type FittedChain, type ProfileFace } from './profile.ts';
import { stepString } from './step-text.ts';
import { arcPoint, type Stroke } from './strokes.ts';

export type Kernel = OpenCascadeInstance;

/** It would report each transfer on standard output. */
export async function loadKernel(): Promise<Kernel> {
  const { default: start } = await import('replicad-opencascadejs');
  return start({ print: () => undefined, printErr: () => undefined });
}

const failure = (): ComputationError =>
  new ComputationError(
    'OpenCASCADE could not make a valid solid of this outline. Check the case\'s "unit", and look for curves that touch. Or export it as .dxf or .stl.',
  );

function filled<Item, List extends { SetValue(position: number, item: Item): void }>(
  Kind: new (first: number, last: number) => List,
  items: Item[],
): List {
  const list = new Kind(1, items.length);
  items.forEach((item, i) => list.SetValue(i + 1, item));
  return list;
}

function planeFace(
  kernel: Kernel,
  loops: ProfileFace,
  z: number,
  scale: number,
  tolerance: number,
): TopoDS_Face {
  const point = ([x, y]: Point): gp_Pnt => new kernel.gp_Pnt(scale * x, scale * y, scale * z);
  const splineEdge = ({ breaks, controls }: CubicBSpline): TopoDS_Edge => {
    const repeats = breaks.map((_, i) => (i === 0 || i === breaks.length - 1 ? 4 : 1));
    const curve = new kernel.Geom_BSplineCurve(
      filled(kernel.NCollection_Array1_gp_Pnt, controls.map(point)),
      filled(kernel.NCollection_Array1_double, breaks),
      filled(kernel.NCollection_Array1_int, repeats),
      3,
      false,
    );
    return new kernel.BRepBuilderAPI_MakeEdge(curve).Edge();
  };
  const edges = (stroke: Stroke): TopoDS_Edge[] => {
    if (stroke.kind === 'spline') return plainParts(stroke, tolerance).map(splineEdge);
    const [start, end] = [point(stroke.start), point(stroke.end)];
    if (stroke.kind === 'line') return [new kernel.BRepBuilderAPI_MakeEdge(start, end).Edge()];
    if (distance(stroke.start, stroke.end) > 0) {
      const arc = new kernel.GC_MakeArcOfCircle(start, point(arcPoint(stroke, 0.5)), end);
      return [new kernel.BRepBuilderAPI_MakeEdge(arc.Value()).Edge()];
    }
    const axis = new kernel.gp_Ax2(point(stroke.center), new kernel.gp_Dir(0, 0, Math.sign(stroke.sweep)));
    return [new kernel.BRepBuilderAPI_MakeEdge(new kernel.gp_Circ(axis, scale * stroke.radius)).Edge()];
  };
  const [outer, ...holes] = loops.map((strokes) => {
    const wire = new kernel.BRepBuilderAPI_MakeWire();
    for (const edge of strokes.flatMap(edges)) wire.Add(edge);
    return wire.Wire();
  });
  const face = new kernel.BRepBuilderAPI_MakeFace(
    new kernel.gp_Pln(point([0, 0]), new kernel.gp_Dir(0, 0, 1)),
    outer,
    true,
  );
  for (const hole of holes) face.Add(hole);
  return face.Face();
}

/** The parts of a plate that differ in depth share their middle plane. */
function sweptShape(
  kernel: Kernel,
  chains: FittedChain[],
  { kind, extent }: Sweep,
  scale: number,
): TopoDS_Shape {
  const depths = depthsOf(chains);
  // Programs find a volume by one rule on each face. With an airfoil as one face, Gmsh's is 13% off.
  const tolerance = (2e-4 * integralOver(chains, 0)) / boxOf(chains).size;
  const builder = new kernel.TopoDS_Builder();
  const layers = depths.map((depth): TopoDS_Shape => {
    const length = (extent * depth) / depths[depths.length - 1];
    const solids = facesOf(chains, depth).map((loops) => {
      const face = planeFace(kernel, loops, (extent - length) / 2, scale, tolerance);
      if (kind === 'extrude')
        return new kernel.BRepPrimAPI_MakePrism(
          face,
          new kernel.gp_Vec(0, 0, scale * length),
          false,
          true,
        ).Shape();
      const axis = new kernel.gp_Ax1(new kernel.gp_Pnt(0, 0, 0), new kernel.gp_Dir(1, 0, 0));
      return new kernel.BRepPrimAPI_MakeRevol(face, axis, (extent / 180) * Math.PI, false).Shape();
    });
    const compound = new kernel.TopoDS_Compound();
    builder.MakeCompound(compound);
    for (const solid of solids) builder.Add(compound, solid);
    return compound;
  });
  if (layers.length === 1) return layers[0];
  const fused = layers.reduce((a, b) => new kernel.BRepAlgoAPI_Fuse(a, b).Shape());
  const unified = new kernel.ShapeUpgrade_UnifySameDomain(fused, true, true, false);
  unified.Build();
  return unified.Shape();
}

/** `scale` is the profile's unit in millimetres. */
export function writeSweptStep(
  kernel: Kernel,
  chains: FittedChain[],
  sweep: Sweep,
  name: string,
  scale: number,
): { content: string; solids: number } {
  const [file, done] = ['/design.step', kernel.IFSelect_ReturnStatus.IFSelect_RetDone];
  try {
    const shape = sweptShape(kernel, chains, sweep, scale);
    if (!new kernel.BRepCheck_Analyzer(shape, true, false, false).IsValid()) throw failure();
    const writer = new kernel.STEPControl_Writer();
    kernel.Interface_Static.SetIVal('write.step.assembly', 0);
    const mode = kernel.STEPControl_StepModelType.STEPControl_AsIs;
    if (
      writer.Transfer(shape, mode, true, new kernel.Message_ProgressRange()) !== done ||
      writer.Write(file) !== done
    )
      throw failure();
  } catch (error) {
    // The kernel's own exceptions are no Errors.
    throw error instanceof Error ? error : failure();
  }
  const text = new TextDecoder().decode(kernel.FS.readFile(file));
  return {
    content: text.replace(/'Open CASCADE (STEP translator[^']*|Shape Model)'/g, () => stepString(name)),
    solids: text.match(/= (MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(/g)?.length ?? 0,
  };
}
