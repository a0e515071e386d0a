import '@benders-ts/plots/style.css';
import '@benders-ts/plots/viewer';
import './playground.css';
import { render } from 'preact';
import { App } from './app.js';

render(<App />, document.body);
