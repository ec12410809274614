/** The calls that tell the forms about a case before any run. */
import type { PreviewApi } from './api-preview.ts';
import type { Request, Session } from './session.ts';

export async function previewCase(
  session: Session,
  { caseId, withMesh }: Request<'previewCase'>,
): ReturnType<PreviewApi['previewCase']> {
  const { outcome, mesh } = await session.ask({
    kind: 'mesh',
    case: session.wholeCase(caseId),
    quiet: !withMesh,
    also: 'check',
  });
  if (outcome.kind !== 'mesh' || !outcome.report) throw new Error('The solver sent no report');
  return { report: outcome.report, mesh };
}

export async function shapeModes(
  session: Session,
  { caseId }: Request<'shapeModes'>,
): ReturnType<PreviewApi['shapeModes']> {
  const { outcome } = await session.ask({
    kind: 'mesh',
    case: session.wholeCase(caseId),
    quiet: true,
    also: 'modes',
  });
  if (outcome.kind !== 'mesh' || !outcome.modes) throw new Error('The solver sent no modes');
  return outcome.modes;
}
