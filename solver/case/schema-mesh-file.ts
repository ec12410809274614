/** How a mesh file is read. */
export const meshFileKeys = {};
