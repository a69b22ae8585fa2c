/** The `xpath` of `xmlbind/xpath`. Its members are not for programs to use. */
export interface XPathSupport {
  readonly compile: unknown;
}
