/** Subproblems could not be solved where they were sent, as when a thread dies. The model is not at fault. */
export class EvaluatorError extends Error {
  override readonly name: string = 'EvaluatorError';
}
