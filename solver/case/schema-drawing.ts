/** How a drawing is read. */
export const drawingKeys = {};
