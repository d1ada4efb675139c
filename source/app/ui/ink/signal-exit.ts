/** Stands in for the package with which Ink hooks every signal. Topaz handles them itself. */
export default function signalExit(): () => void {
  return () => {};
}
