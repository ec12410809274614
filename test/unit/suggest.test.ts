import { expect, test } from 'vitest';
import { nearest, unknownName } from '../../solver/suggest.ts';

const known = ['inlet', 'outlet', 'wall', 'viscosity'];

test.each([
  ['inlt', 'inlet'],
  ['Wall', 'wall'],
  ['otulet', 'outlet'],
  ['visc', 'viscosity'],
  ['pressure', undefined],
  ['__proto__', undefined],
])('%s suggests %s', (word, expected) => expect(nearest(word, known)).toBe(expected));

test('the message gives the guess and the choices', () => {
  expect(unknownName('boundary', 'inlt', ['inlet', 'wall'])).toBe(
    'There is no boundary "inlt". Did you mean "inlet"? Choose from "inlet", "wall".',
  );
  expect(unknownName('parameter', 'a', [])).toBe('There is no parameter "a". The case defines none.');
});
