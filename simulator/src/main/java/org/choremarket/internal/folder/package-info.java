/** Run folders: folds a run's events into its outcome, and writes that as files. */
package org.choremarket.internal.folder;
