// AssemblyScript. The spanning tree of `../../../network/tree.ts`, which describes these tables. A subtree moves to
// another parent in time proportional to the cycle, keeping the depth-first order.
import { Table } from "../tables";

@unmanaged
export class Tree {
  parent: Table<i32> = changetype<Table<i32>>(0);
  link: Table<i32> = changetype<Table<i32>>(0);
  upward: Table<u8> = changetype<Table<u8>>(0);
  flow: Table<f64> = changetype<Table<f64>>(0);
  next: Table<i32> = changetype<Table<i32>>(0);
  previous: Table<i32> = changetype<Table<i32>>(0);
  size: Table<i32> = changetype<Table<i32>>(0);
  last: Table<i32> = changetype<Table<i32>>(0);
  potential: Table<f64> = changetype<Table<f64>>(0);
  estimate: Table<f64> = changetype<Table<f64>>(0);

  private chain(first: i32, second: i32): void {
    this.next[first] = second;
    this.previous[second] = first;
  }

  /** Takes the subtree of `top` out of the order. Sizes above `apex` stay, since the subtree will return below it. */
  detach(top: i32, apex: i32): void {
    const parent = this.parent;
    const size = this.size;
    const last = this.last;
    const end = last[top];
    const before = this.previous[top];
    this.chain(before, this.next[end]);
    for (let node = parent[top]; node !== apex; node = parent[node]) size[node] = size[node] - size[top];
    for (let node = parent[top]; node >= 0 && last[node] === end; node = parent[node]) last[node] = before;
  }

  /**
   * Makes `bottom` the top of a detached subtree, by turning over the path from it to `top`. The new order lists what
   * each node of that path held, less what the one before it held.
   */
  reroot(top: i32, bottom: i32): void {
    const parent = this.parent;
    const size = this.size;
    const last = this.last;
    const total = size[top];
    let end = last[bottom];
    let before = this.previous[bottom];
    let after = this.next[end];
    let childLink = this.link[bottom];
    let childUpward = this.upward[bottom];
    let childFlow = this.flow[bottom];
    let childSize = size[bottom];
    for (let child = bottom, node = parent[bottom]; child !== top; ) {
      const above = parent[node];
      const beforeNode = this.previous[node];
      this.chain(end, node);
      end = before;
      if (last[node] !== last[child]) {
        this.chain(before, after);
        end = last[node];
        after = this.next[end];
      }
      before = beforeNode;

      const nodeLink = this.link[node];
      const nodeUpward = this.upward[node];
      const nodeFlow = this.flow[node];
      const nodeSize = size[node];
      parent[node] = child;
      this.link[node] = childLink;
      this.upward[node] = 1 - childUpward;
      this.flow[node] = childFlow;
      size[node] = total - childSize;
      childLink = nodeLink;
      childUpward = nodeUpward;
      childFlow = nodeFlow;
      childSize = nodeSize;
      child = node;
      node = above;
    }
    size[bottom] = total;
    for (let onPath = top; onPath !== bottom; onPath = parent[onPath]) last[onPath] = end;
    last[bottom] = end;
  }

  /** Hangs the subtree of `top` from `above`, as its first child. */
  attach(top: i32, above: i32, apex: i32): void {
    const parent = this.parent;
    const size = this.size;
    const last = this.last;
    const end = last[top];
    parent[top] = above;
    this.chain(end, this.next[above]);
    this.chain(above, top);
    for (let node = above; node !== apex; node = parent[node]) size[node] = size[node] + size[top];
    for (let node = above; node >= 0 && last[node] === above; node = parent[node]) last[node] = end;
  }

  /**
   * Only differences of potential matter, so this moves the subtree or all the rest of the `nodes`, whichever is smaller,
   * and returns that number. It walks from both ends at once, since each step waits for the one before.
   */
  shift(top: i32, by: f64, nodes: i32): i32 {
    const potential = this.potential;
    const next = this.next;
    const previous = this.previous;
    const inner = 2 * this.size[top] <= nodes;
    const count = inner ? this.size[top] : nodes - this.size[top];
    const amount = inner ? by : -by;
    let first = inner ? top : next[this.last[top]];
    let final = inner ? this.last[top] : previous[top];
    for (let pairs = count >> 1; pairs > 0; pairs--, first = next[first], final = previous[final]) {
      potential[first] = potential[first] + amount;
      potential[final] = potential[final] + amount;
    }
    if (count & 1) potential[first] = potential[first] + amount;
    return count;
  }
}
