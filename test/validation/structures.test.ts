/** Structures and 3D designs, against published values and CalculiX. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calculixJob, hasCalculix, tipDisplacement, weightStep } from '../calculix.ts';
import { scratchFolder } from '../command-line.ts';
import { example, gradientError, optimize, relative, solve } from '../jobs.ts';
import { le10 } from '../structures.ts';

it('meets NAFEMS LE10', () => {
  expect(relative(solve(le10).outputs.stress, -5.38)).toBeLessThan(0.02);
});

describe.runIf(hasCalculix())('CalculiX, on the same mesh,', () => {
  const material = { young: 69e3, poisson: 0.33, density: 2.7e-9 };
  const tip = [140, 80, 12];
  function both(physics, step) {
    const { outputs, events } = solve({
      geometry: example('bracket').geometry,
      mesh: { size: 12 },
      physics: {
        kind: 'elastic',
        ...material,
        boundaries: { bolts: 'fixed' },
        otherwise: 'free',
        ...physics,
      },
      outputs: { ux: { value: 'ux', at: tip }, uz: { value: 'uz', at: tip } },
    });
    const folder = scratchFolder();
    writeFileSync(
      join(folder, 'job.inp'),
      calculixJob(events.find(({ mesh }) => mesh).mesh, material, 'bolts', tip, step),
    );
    execFileSync('ccx', ['job'], { cwd: folder });
    return [outputs, readFileSync(join(folder, 'job.dat'), 'utf8')];
  }

  it.each([
    ['linear', 1e4],
    ['st-venant-kirchhoff', 1e9],
  ])('has the same %s deflection', (model, gravity) => {
    const [{ ux, uz }, text] = both(
      { model, gravity: [0, 0, -gravity] },
      weightStep(gravity, { large: model !== 'linear' }),
    );
    const theirs = tipDisplacement(text);
    expect(relative(ux, theirs[0])).toBeLessThan(1e-4);
    expect(relative(uz, theirs[2])).toBeLessThan(1e-4);
  });

  it('has the same frequencies', () => {
    const [outputs, text] = both({ modes: 5 }, '*STEP\n*FREQUENCY\n5');
    const rows = text.match(/^\s+\d\s+\S+E\S+\s+\S+\s+\S+\s+\S+$/gm).slice(0, 5);
    rows.forEach((row, k) =>
      expect(relative(outputs[`frequency${k + 1}`], Number(row.trim().split(/\s+/)[3]))).toBeLessThan(1e-3),
    );
  });
});

it.each(['hole-in-plate', 'bracket', 'duct'])('the gradients of %s', (name) => {
  const error = gradientError(example(name));
  console.log(name, error);
  expect(error).toBeLessThan(1e-5);
});

/** The outputs of a design on a finer mesh, and those of the start. */
const refined = (settings, start, refine) =>
  [start, undefined].map(
    (variables) =>
      solve({
        ...settings,
        mesh: { ...settings.mesh, refine },
        design: { ...settings.design, start: variables },
      }).outputs,
  );

it('bracket: loses 15% of its mass at the same peak stress, also on a finer mesh', () => {
  const { status, first, last, iterates } = optimize(example('bracket'));
  const [after, before] = refined(example('bracket'), last.variables, 1.6);
  console.log(iterates[0].solution.state.length, first.outputs, last.outputs, before, after);
  expect(status).toBe('converged');
  expect(iterates[0].solution.state.length).toBeGreaterThanOrEqual(50_000);
  expect(last.outputs.mass).toBeLessThan(0.85 * first.outputs.mass);
  expect(last.outputs.peak).toBeLessThan((1 + 1e-6) * first.outputs.peak);
  expect(after.peak).toBeLessThan(1.03 * before.peak);
  expect(relative(after.peak, last.outputs.peak)).toBeLessThan(0.03);
});

it('duct: loses 10% of its pressure drop, also on a finer mesh', () => {
  const { status, first, last } = optimize(example('duct'));
  const [after, before] = refined(example('duct'), last.variables, 1.3);
  console.log(first.outputs, last.outputs, before, after);
  expect(status).toBe('converged');
  expect(last.outputs.pressureDrop).toBeLessThan(0.9 * first.outputs.pressureDrop);
  expect(after.pressureDrop).toBeLessThan(0.9 * before.pressureDrop);
});
