/** The part of the API that tells the forms about a case before any run. */
import type { CaseReport, ShapeModes } from '../../solver/case/findings.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';

export interface PreviewApi {
  /** Builds the case without solving it. It fails only if there is no mesh; other faults are in the report. */
  previewCase(request: { caseId: number; withMesh: boolean }): Promise<{ report: CaseReport; mesh?: Mesh }>;
  /** How each shape variable moves the mesh of `previewCase`. */
  shapeModes(request: { caseId: number }): Promise<ShapeModes>;
}
