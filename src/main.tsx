import './ui/styles/index.css';
import { render } from 'solid-js/web';
import { App } from './app/App';
import { takeUpLaunch, takeUpLink } from './app/launch';
import { keepOffline } from './app/offline/updates';
import { offerScriptApi } from './app/script-api';

render(() => <App />, document.getElementById('app') ?? document.body);
void offerScriptApi();
void takeUpLaunch();
void takeUpLink();
void keepOffline();
