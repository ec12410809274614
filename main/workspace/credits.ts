/** What the window says about the application. The page cannot see about.ts, which reads files. */
export interface BundledPackage {
  name: string;
  version: string;
  licence: string;
  /** Empty if the package has no file of it. */
  text: string;
}

export interface About {
  version: string;
  licence: string;
  packages: BundledPackage[];
}
