import './app.css';

const output = document.querySelector('output')!;

document.querySelector('button')!.addEventListener('click', async () => {
  // This becomes a chunk of its own, which the browser fetches at the first click.
  const { serverTime } = await import('./clock');
  output.value = await serverTime();
});
