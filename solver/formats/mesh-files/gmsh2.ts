/** The sections of Gmsh's format 2. */
import type { OpenBlock } from './blocks.ts';
import type { GmshContent, Sections } from './gmsh-content.ts';
import type { Scanner } from './scanner.ts';

export function sections2(scanner: Scanner, content: GmshContent): Sections {
  /** A count is text in a binary file too. */
  function readCount(): number {
    scanner.begin();
    const count = scanner.room(scanner.integer(), 4);
    scanner.end();
    scanner.skipLine();
    scanner.binary = scanner.layout !== undefined;
    return count;
  }

  function readNodes(parametric: boolean): void {
    const count = readCount();
    content.expectNodes(count);
    for (let node = 0; node < count; node++) {
      scanner.begin();
      content.tagNode(scanner.integer(), node);
      content.readPosition(node);
      if (parametric) {
        const dimension = scanner.integer();
        scanner.integer();
        for (let k = 0; k < dimension % 3; k++) scanner.real();
      }
      scanner.end();
    }
  }

  function readElements(): void {
    const count = readCount();
    const blocks = new Map<number, Map<number, OpenBlock>>();
    // In a binary file, a run of cells shares its type and its number of tags.
    let [type, run, tags] = [0, 0, 0];
    for (let cell = 0; cell < count; cell++, run--) {
      scanner.begin();
      while (scanner.binary && run <= 0)
        [type, run, tags] = [scanner.integer(), scanner.integer(), scanner.integer()];
      scanner.integer();
      if (!scanner.binary) {
        type = scanner.integer();
        tags = scanner.integer();
      }
      const group = tags > 0 ? scanner.integer() : 0;
      for (let k = 1; k < tags; k++) scanner.integer();
      let block = blocks.get(type)?.get(group);
      if (!block) {
        block = content.open(type, () => [group]);
        blocks.set(type, (blocks.get(type) ?? new Map<number, OpenBlock>()).set(group, block));
      }
      content.readCell(block, false);
    }
  }

  return { Nodes: () => readNodes(false), ParametricNodes: () => readNodes(true), Elements: readElements };
}
