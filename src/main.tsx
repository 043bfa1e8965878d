import './ui/styles/index.css';
import { render } from 'solid-js/web';
import { App } from './app/App';
import { keepOffline } from './offline/updates';
import { takeUpLaunch } from './sources/launch';
import { offerScriptApi } from './sources/script-api';

render(() => <App />, document.getElementById('app') ?? document.body);
void offerScriptApi();
void takeUpLaunch();
void keepOffline();
