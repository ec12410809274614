export * from './batch';
export { blendBlock, packPanels, subtractPanels } from './tile';
export * from './vector';
export * from './dense-lu';
export * from './multifrontal';
export * from './scaling';
export * from './sparse';
export * from './sweeps';
