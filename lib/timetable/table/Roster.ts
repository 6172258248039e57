import type { Task } from './Task.js';

/** The tasks that have a run to come or in progress. Its lists are copies, so the tasks in them may change it. */
export class Roster {
  private readonly tasks: Set<Task> = new Set();
  private readonly groups: Map<PropertyKey, Set<Task>> = new Map();

  get size(): number {
    return this.tasks.size;
  }

  all(): Task[] {
    return [...this.tasks];
  }

  inGroup(group: PropertyKey): Task[] {
    return [...(this.groups.get(group) ?? [])];
  }

  add(task: Task): void {
    const { group } = task.plan;
    this.tasks.add(task);
    if (group !== undefined) this.groups.set(group, (this.groups.get(group) ?? new Set<Task>()).add(task));
  }

  delete(task: Task): void {
    const { group } = task.plan;
    if (!this.tasks.delete(task) || group === undefined) return;
    const members = this.groups.get(group)!;
    members.delete(task);
    if (members.size === 0) this.groups.delete(group);
  }
}
