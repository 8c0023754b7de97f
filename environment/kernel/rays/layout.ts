// A tree has four children to a node and four triangles to a packet. Every field is four lanes of 32 bits.
//   node, 112 bytes:   minX maxX minY maxY minZ maxZ | child
//   packet, 176 bytes: ax ay az bx by bz cx cy cz | triangle | surface
// A child is an address; its lowest bit is set if a packet stands there.
// A surface has its sign bit set if it is the wall of a stem or a sphere, which rays may leave from within.
// An empty lane has an inside-out box, which no ray enters; in a packet it has no area, and the triangle -1.

export const NODE_BYTES: usize = 112;
export const CHILDREN: usize = 96;
export const PACKET_BYTES: usize = 176;
export const VERTEX: usize = 48;
export const TRIANGLES: usize = 144;
export const SURFACES: usize = 160;

/** Boxes grow by this share of their coordinates, so that a ray along a face still enters. */
export const PADDING: f32 = 1e-6;
