export function batchPlaceholder(): void {}
