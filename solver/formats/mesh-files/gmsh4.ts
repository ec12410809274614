/** The sections of Gmsh's formats 4.0 and 4.1, in which nodes and cells come by entity. */
import type { GmshContent, Sections } from './gmsh-content.ts';
import type { Scanner } from './scanner.ts';

/** Format 4.0 is `old`: it has narrow tags, another order in the heads of blocks, and a box for each point. */
export function sections4(scanner: Scanner, content: GmshContent, old: boolean): Sections {
  const begin = (): void => {
    scanner.binary = scanner.layout !== undefined;
    scanner.begin();
  };
  const readTags = (): number[] =>
    Array.from({ length: scanner.room(scanner.size(), 2) }, () => scanner.integer());

  function readEntities(partitioned: boolean): void {
    begin();
    if (partitioned) {
      scanner.size();
      begin();
      for (let ghosts = scanner.room(scanner.size(), 4); ghosts > 0; ghosts--) {
        begin();
        scanner.integer();
        scanner.integer();
      }
      begin();
    }
    [0, 1, 2, 3]
      .map(() => scanner.room(scanner.size(), 8))
      .forEach((count, dimension) => {
        for (let entity = 0; entity < count; entity++) {
          begin();
          const tag = scanner.integer();
          const parent = partitioned ? [scanner.integer(), scanner.integer(), readTags()][0] : dimension;
          // The box of an entity with no geometry may be written as infinite.
          for (let k = dimension > 0 || old ? 6 : 3; k > 0; k--) scanner.skipReal();
          const groups = readTags();
          // A border between partitions inherits the groups of the entity that it cuts.
          content.entities.set(`${dimension} ${tag}`, parent === dimension ? groups : []);
          if (dimension > 0 && (scanner.binary || !scanner.atLineEnd())) readTags();
        }
      });
  }

  /** Calls `read` for each block, with the third value of its head, and checks the total. */
  function readBlocks(
    expect: (total: number) => void,
    read: (entity: { dimension: number; tag: number }, kind: number, first: number, end: number) => void,
  ): void {
    begin();
    const { place } = scanner;
    const [blocks, total] = [scanner.room(scanner.size(), 8), scanner.room(scanner.size(), 4)];
    for (let k = old ? 0 : 2; k > 0; k--) scanner.size();
    expect(total);
    let filled = 0;
    for (let block = 0; block < blocks && filled <= total; block++) {
      begin();
      const [first, second, kind] = [scanner.integer(), scanner.integer(), scanner.integer()];
      const count = scanner.room(scanner.size(), 4);
      scanner.end();
      const [dimension, tag] = old ? [second, first] : [first, second];
      if (filled + count <= total) read({ dimension, tag }, kind, filled, filled + count);
      filled += count;
    }
    if (filled !== total)
      throw scanner.fault(
        `The blocks of ${scanner.subject} do not add up to its count, ${total}. Save the mesh again.`,
        place,
      );
  }

  const readNodes = (): void =>
    readBlocks(
      (total) => content.expectNodes(total),
      ({ dimension }, parametric, first, end) => {
        for (let node = first; node < end && !old; node++) {
          scanner.begin();
          content.tagNode(scanner.size(), node);
        }
        for (let node = first; node < end; node++) {
          scanner.begin();
          if (old) content.tagNode(scanner.integer(), node);
          content.readPosition(node);
          for (let k = 0; parametric && k < dimension; k++) scanner.skipReal();
          scanner.end();
        }
      },
    );

  const readElements = (): void =>
    readBlocks(
      () => {},
      ({ tag }, type, first, end) => {
        const block = content.open(
          type,
          ({ dimension }) => content.entities.get(`${dimension} ${tag}`) ?? [],
          end - first,
        );
        for (let cell = first; cell < end; cell++) {
          scanner.begin();
          if (old) scanner.integer();
          else scanner.size();
          content.readCell(block, !old);
        }
      },
    );

  return {
    Entities: () => readEntities(false),
    PartitionedEntities: () => readEntities(true),
    Nodes: readNodes,
    Elements: readElements,
  };
}
