/** What the kernel does for a module. From Answer on, its census must look at the module too. */
export const enum Code {
  Nothing,
  Turn,
  Pitch,
  Roll,
  TurnAround,
  Push,
  Pop,
  /** f */
  Move,
  /** g */
  Feel,
  Stem,
  Surface,
  Sphere,
  Width,
  Color,
  Sides,
  Tissue,
  RollLevel,
  Position,
  Heading,
  Aim,
  /** ?P, ?H, ?L and ?U */
  Answer,
  Query,
  Cut,
  /** Only the whole turtle knows it. */
  Unknown,
}
