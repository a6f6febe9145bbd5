foreach name : ['measure', 'ping']
  executable(name, name + '.c', build_by_default: false)
endforeach
