import { describe, expect, it } from 'vitest';
import { example, gradientError, rectangle, ring, shell } from '../jobs.ts';

describe('adjoint gradients match central differences', () => {
  it.each([
    ['bypass', { size: 0.04 }],
    ['stokes-body', { size: 60, sizeOn: { body: 0.15 } }],
    ['heated-section', { size: 0.2 }],
  ])('on %s', (name, mesh) => expect(gradientError(example(name, { mesh }))).toBeLessThan(1e-6));

  it('for every kind of flow output, with parameters, a moving inlet and a moving slip wall', () => {
    const error = gradientError({
      parameters: { peak: { value: 1, range: [0.5, 2] }, thick: 0.05, back: 0.3 },
      geometry: rectangle(0, 0, 2, 1),
      mesh: { size: 0.2 },
      physics: {
        kind: 'incompressible',
        density: 1,
        viscosity: 'thick * (1 + x * y / 4)',
        boundaries: {
          left: { velocity: ['peak * y * (2 - y) * (1 + x)', 0] },
          right: { pressure: 'back * y' },
          top: 'symmetry',
          bottom: 'wall',
        },
      },
      outputs: {
        drag: { force: 'bottom', direction: [1, 0.3] },
        lid: { force: 'top', direction: [0, 1] },
        inside: { value: 'p + vorticity', at: [0.83, 0.41] },
        onWall: { value: 'p', at: [1.07, 0] },
        loss: { integral: 'dissipation * peak' },
        outflow: { integral: 'u^2', over: 'right' },
        fastest: { max: 'u' },
        bump: { enclosed: 'left' },
      },
      design: {
        shape: [
          { kind: 'bezier', on: 'bottom', count: 2, direction: 'xy' },
          { kind: 'bspline', on: 'top', count: 4, ends: 'slide' },
        ],
        vary: ['thick', 'peak', 'back'],
        minimize: 'drag / peak',
        regularization: 3,
        subjectTo: [
          'lid <= 1',
          'inside <= 1',
          'onWall >= 0',
          'loss == initial(loss)',
          'outflow <= 9',
          'fastest <= 9',
        ],
      },
    });
    expect(error).toBeLessThan(1e-6);
  });

  it('for heat, with convection on a moving boundary', () => {
    const boundaries = { inner: { temperature: 'hot + x' }, outer: { convection: { h: 'h', ambient: 'y' } } };
    const settings = {
      parameters: { hot: 5, h: 2 },
      mesh: { size: 0.3 },
      outputs: {
        loss: { integral: 'h * (T - y)', over: 'outer' },
        size: { enclosed: 'outer' },
        skin: { max: 'T', over: 'outer' },
      },
      design: {
        shape: [
          { kind: 'bspline', on: 'outer', count: 5 },
          { kind: 'bspline', on: 'inner', count: 4, direction: [1, 0] },
        ],
        vary: ['hot', 'h'],
        maximize: 'loss',
        subjectTo: ['size <= 13', 'skin <= 3'],
      },
    };
    const physics = { kind: 'heat', conductivity: '2 + x / 2', source: 'x^2', boundaries };
    expect(gradientError({ ...settings, geometry: ring(1, 2), physics })).toBeLessThan(1e-6);
    const aboutAxis = { ...physics, boundaries: { ...boundaries, axis: 'insulated' } };
    expect(gradientError({ ...settings, geometry: shell(1, 2), physics: aboutAxis })).toBeLessThan(1e-6);
  });

  it('for ends that slide on a curved neighbour', () => {
    const geometry = {
      kind: 'outline',
      curves: [
        {
          name: 'cap',
          arc: [
            [0.6, 0.8],
            [-1, 0],
            [0.6, -0.8],
          ],
        },
        {
          name: 'cut',
          line: [
            [0.6, -0.8],
            [0.6, 0.8],
          ],
        },
      ],
      regions: [{ name: 'body', at: [0, 0] }],
    };
    const error = gradientError({
      geometry,
      mesh: { size: 0.2 },
      physics: {
        kind: 'heat',
        conductivity: 1,
        source: 1,
        boundaries: { cap: { temperature: 'y' }, cut: 'insulated' },
      },
      outputs: { heat: { integral: 'T^2' } },
      design: { shape: [{ kind: 'bspline', on: 'cut', count: 4, ends: 'slide' }], minimize: 'heat' },
    });
    expect(error).toBeLessThan(1e-6);
  });
});
