export { injectSignalForm, type SignalRowForm } from './inject-signal-form';
