export { renderPage } from './page.js';
export { renderReport } from './report.js';
