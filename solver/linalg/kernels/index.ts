export * from './batch';
export { blendBlock, packPanels, subtractPanels } from './tile';
export * from './vector';
export * from './dense-lu';
