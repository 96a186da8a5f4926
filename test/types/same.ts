type IsSame<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<Wanted>()` compiles only if the value has exactly that type. */
export declare function typeOf<Actual>(value: Actual): {
  is<Wanted>(...mismatch: IsSame<Actual, Wanted> extends true ? [] : [got: Actual, never]): void;
};
