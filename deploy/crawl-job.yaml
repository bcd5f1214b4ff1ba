# Four shards of one crawl, as a Kubernetes indexed Job. It needs an image that holds the executable, a route into the mesh
# and a shared volume. Merge the parts with `parse`. The command has been run with local jobs only, not in a cluster.
apiVersion: batch/v1
kind: Job
metadata: { name: olsr-spider }
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  template:
    spec:
      restartPolicy: OnFailure
      volumes: [{ name: data, persistentVolumeClaim: { claimName: mesh } }]
      containers:
        - name: crawl
          image: YOUR_IMAGE
          workingDir: /data
          volumeMounts: [{ name: data, mountPath: /data }]
          command: [sh, -c]
          args:
            - exec olsr-spider crawl -o txtinfo.txt -p 5 --resume --shard $JOB_COMPLETION_INDEX/4 -d part$JOB_COMPLETION_INDEX.json
