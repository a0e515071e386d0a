export { convergenceFigure } from './figures/convergence.js';
export { type BracketFigure, MOST_SERIES, type Point, type StepsFigure } from './figures/figure.js';
export { formatCount, formatNumber, formatSeconds, NONE, quantity, threeDigits } from './numbers.js';
export { Answer, Values } from './views/answer.js';
export { Plot } from './views/plot.js';
export { Facts, Table } from './views/table.js';
