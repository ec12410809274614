/** Reads a Gmsh file: formats 2 and 4, as text or in binary. */
import type { MeshFile } from '../../mesh/imported/cells.ts';
import { meshFile } from './blocks.ts';
import { GmshContent } from './gmsh-content.ts';
import { sections2 } from './gmsh2.ts';
import { sections4 } from './gmsh4.ts';
import type { Scanner } from './scanner.ts';

const CONVERSION = 'Convert it with: gmsh OLD.msh -save -format msh41 -o NEW.msh';

function readFormat(scanner: Scanner): number {
  scanner.begin();
  const [version, binary, sizeBytes] = [scanner.real(), scanner.integer(), scanner.integer()];
  if (Math.floor(version) !== 2 && version !== 4 && version !== 4.1)
    throw scanner.fault(`This is format ${version} of Gmsh; Swage reads 2.2, 4.0 and 4.1. ${CONVERSION}`);
  if (binary === 0) return version;
  if (sizeBytes !== 8 && (sizeBytes !== 4 || version !== 4.1))
    throw scanner.fault(`A binary file with values of ${sizeBytes} bytes cannot be read. Save it as text.`);
  scanner.skipLine();
  scanner.layout = { littleEndian: scanner.bytes[scanner.at] === 1, sizeBytes };
  scanner.binary = true;
  scanner.begin();
  if (scanner.integer() !== 1)
    throw scanner.fault('The mark of the byte order is damaged. Save or copy the file again.');
  return version;
}

function readNames(scanner: Scanner, { names }: GmshContent): void {
  scanner.begin();
  for (let count = scanner.room(scanner.integer(), 4); count > 0; count--) {
    scanner.begin();
    const [dimension, tag] = [scanner.integer(), scanner.integer()];
    names.set(
      `${dimension} ${Math.abs(tag)}`,
      scanner
        .line()
        .replace(/^"(.*)"$/, '$1')
        .trim(),
    );
  }
}

/** Goes to the marker that ends a section of unknown content. */
function skipSection(scanner: Scanner, name: string): void {
  const { bytes } = scanner;
  const marker = new TextEncoder().encode(`$End${name}`);
  for (let at = bytes.indexOf(marker[0], scanner.at); at >= 0; at = bytes.indexOf(marker[0], at + 1)) {
    if (!marker.every((byte, k) => bytes[at + k] === byte) || bytes[at + marker.length] > 32) continue;
    scanner.at = at;
    return;
  }
  throw scanner.truncated();
}

export function readGmsh(scanner: Scanner): MeshFile {
  const content = new GmshContent(scanner);
  let version: number | undefined;
  const sections = new Map<string, () => void>();
  sections.set('PhysicalNames', () => readNames(scanner, content));
  sections.set('MeshFormat', () => {
    version = readFormat(scanner);
    const own = version < 4 ? sections2(scanner, content) : sections4(scanner, content, version === 4);
    for (const [name, read] of Object.entries(own)) sections.set(name, read);
  });
  const seen = new Set<string>();

  while (scanner.next()) {
    const heading = scanner.line();
    if (!heading.startsWith('$')) continue;
    const name = heading.slice(1);
    if (name === 'NOD' || (version === undefined && name === 'Nodes'))
      throw scanner.fault(
        `The file has no $MeshFormat before its nodes, as in format 1 of Gmsh. ${CONVERSION}`,
      );
    scanner.subject = heading.slice(0, 40);
    seen.add(name);
    (sections.get(name) ?? (() => skipSection(scanner, name)))();
    scanner.binary = false;
    scanner.begin();
    const ending = scanner.line();
    if (ending === `$End${name}`) continue;
    if (scanner.at >= scanner.bytes.length && `$End${name}`.startsWith(ending)) throw scanner.truncated();
    throw scanner.fault(
      `Expected $End${name} here: there are more entries than the count says, or the marker is missing. Save the mesh again.`,
    );
  }
  if (!seen.has('Elements')) {
    scanner.subject = 'the mesh, before any $Elements';
    throw scanner.truncated();
  }
  const format = `Gmsh ${version?.toFixed(1)}, ${scanner.layout ? 'binary' : 'text'}`;
  return meshFile(scanner, format, content.coordinates, content.blocks);
}
