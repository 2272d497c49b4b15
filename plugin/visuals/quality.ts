/** How much is spent on drawing. It never changes how the material moves. */
export type Quality = "low" | "medium" | "high";

export interface Detail {
  /** One grain in this many is drawn, and one in this many casts a shadow. */
  readonly grainStride: number;
  readonly shadowStride: number;
  /** The edge of a cell of the liquid's mesh, in spacings. */
  readonly cell: number;
  /** The size of the picture from which the liquid's thickness is taken, over that of the view. */
  readonly thicknessScale: number;
  readonly refracts: boolean;
  /** Room for spray, foam and bubbles, for each particle of the world's capacity. */
  readonly flecksPerParticle: number;
}

export const DETAILS: Record<Quality, Detail> = {
  low: { grainStride: 4, shadowStride: 16, cell: 0.9, thicknessScale: 0.5, refracts: false, flecksPerParticle: 0 },
  medium: { grainStride: 1, shadowStride: 8, cell: 0.65, thicknessScale: 0.5, refracts: true, flecksPerParticle: 1 },
  high: { grainStride: 1, shadowStride: 2, cell: 0.5, thicknessScale: 1, refracts: true, flecksPerParticle: 3 },
};
