// The desktop shell writes one of these to standard error. An Electron that fails before either has aborted.
export const WINDOW_IS_OPEN = "Sotto's window is open."
export const CANNOT_START = 'Sotto cannot start'
