/** The viewer and the style sheet as text. The build writes the module: see bundle-assets.js. */
export declare const script: string;
export declare const style: string;
