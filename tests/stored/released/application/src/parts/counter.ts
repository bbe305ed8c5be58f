export class Counter {
  _count = 1;
  _step = 2;

  next() {
    return (this._count += this._step);
  }
}
