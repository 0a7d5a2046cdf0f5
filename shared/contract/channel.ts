import { z } from 'zod';

/** A request: its input is checked at run time, its result by the compiler. */
export interface Channel<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  /** Never set; it only carries the type. */
  output?: Output;
}

export function takes<Shape extends z.ZodRawShape>(
  shape: Shape,
): { returns: <Output = null>() => Channel<z.ZodObject<Shape>, Output> } {
  return { returns: () => ({ input: z.object(shape) }) };
}

export function takesEither<First extends z.ZodRawShape, Second extends z.ZodRawShape>(
  first: First,
  second: Second,
): {
  returns: <Output = null>() => Channel<
    z.ZodUnion<[z.ZodObject<First>, z.ZodObject<Second>]>,
    Output
  >;
} {
  return { returns: () => ({ input: z.union([z.object(first), z.object(second)]) }) };
}

export const id = z.string().min(1).max(200);
export const ids = z.array(id);
export const filePath = z.string().min(1).max(32_767);
