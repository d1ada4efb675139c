/** The build puts this in place of `Intl.Segmenter`, which several packages set up as they load. */
export class LazySegmenter {
  private readonly options: ConstructorParameters<typeof Intl.Segmenter>;
  private segmenter: Intl.Segmenter | undefined;

  constructor(...options: ConstructorParameters<typeof Intl.Segmenter>) {
    this.options = options;
  }

  segment(text: string): Intl.Segments {
    this.segmenter ??= new globalThis.Intl.Segmenter(...this.options);
    return this.segmenter.segment(text);
  }
}
