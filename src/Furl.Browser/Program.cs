// The runtime needs an entry point, but JavaScript only ever calls BrowserConnection.
return;
