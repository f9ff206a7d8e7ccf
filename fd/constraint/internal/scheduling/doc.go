// Package scheduling has the constraints on things that take up room: tasks on a
// resource, rectangles and bin packing. The demons for tasks and rectangles
// share the view of them in task.go.
package scheduling
