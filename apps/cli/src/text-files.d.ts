/** The bundle holds an imported model as its text. */
declare module '*.lp' {
  const text: string;
  export default text;
}
