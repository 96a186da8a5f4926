/** The loop of an iterative program. */

type Wrapper = <Result>(body: () => Result) => Result;

let wrap: Wrapper | undefined;

/** Puts `wrapper` round every iteration from now on. */
export function wrapIterations(wrapper: Wrapper): void {
  wrap = wrapper;
}

/** Passes a state through `step`, `count` times. */
export function iterate<State>(
  count: number,
  start: State,
  step: (state: State, index: number) => State,
): State {
  let state = start;
  for (let i = 0; i < count; i++) state = wrap ? wrap(() => step(state, i)) : step(state, i);
  return state;
}
